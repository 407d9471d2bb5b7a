package otasim.console.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.delta.patch.Patch;
import otasim.ecu.event.EcuEvent;
import otasim.gateway.update.UpdateEvent;
import otasim.link.bus.BusEvent;
import otasim.link.event.Event;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.Timeline;
import otasim.sim.result.VehicleEcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.result.Verdict;
import otasim.sim.rig.Device;
import otasim.sim.rig.RigListener;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.TimedSink;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;
import otasim.sim.vehicle.VehicleEcu;

/** Simulates updates, and keeps what a {@link Recording} needs. */
public final class Recorder {
    /** Frames and events together. A full update of 6 MiB over the slowest link has 2.2 million. */
    public static final int MAX_ENTRIES = 3_000_000;

    private final List<Cut> cuts;
    private int entryCount;

    /** What a listener gathers about one ECU while the run goes on. */
    private record Notes(EcuScenario part, EcuRun.Names names, FrameLog frames, List<EcuRun.Entry> entries) {}

    private record Run(List<EcuRun> ecus, RunEnd end) {}

    private Recorder(List<Cut> cuts) {
        this.cuts = cuts;
    }

    /** A cut strikes every ECU of the vehicle, as a dip of the supply does. */
    public static Recording record(VehicleScenario vehicle, PackageCard parcel, List<Cut> cuts) {
        boolean isCar = vehicle.vehicle().isCar();
        Run run = new Recorder(cuts).run(vehicle, isCar ? Optional.empty() : Optional.of("ECU"));
        return new Recording(
                isCar ? Recording.Layout.CAR : Recording.Layout.ECU,
                run.ecus(),
                parcel,
                run.end().nanos(),
                isCar
                        ? CarCaptions.atEnd(run.ecus(), run.end())
                        : parcel.isForged()
                                ? run.end().captionOfAttack()
                                : run.end().caption());
    }

    /** Each ECU has a gateway and a bus of its own. All start at time zero, and feel the same cuts. */
    public static Recording race(Map<String, Scenario> scenariosByName, List<Cut> cuts) {
        Recorder recorder = new Recorder(cuts);
        List<EcuRun> ecus = scenariosByName.entrySet().stream()
                .flatMap(each ->
                        recorder
                                .run(VehicleScenario.ofOne(each.getValue()), Optional.of(each.getKey()))
                                .ecus()
                                .stream())
                .toList();
        long endNanos = ecus.stream().mapToLong(ecu -> ecu.end().nanos()).max().orElseThrow();
        return new Recording(
                Recording.Layout.RACE,
                ecus,
                PackageCard.of(ecus.stream().map(EcuRun::patch).toList()),
                endNanos,
                RaceCaptions.atEnd(ecus.stream().map(ecu -> ecu.at(endNanos)).toList()));
    }

    /** A run that never began, because the gateway refused its package. */
    public static Recording refused(Scenario scenario, PackageCard parcel, Caption why) {
        EcuScenario part = VehicleScenario.ofOne(scenario).ecus().get(0);
        EcuRun ecu = new EcuRun(
                part,
                new EcuRun.Names("ECU", "ECU"),
                scenario.patch(),
                List.of(),
                FrameLog.ofAll(),
                Timeline.empty(),
                new RunEnd(0, new Verdict(Verdict.Outcome.FAILED, Verdict.Rule.GAVE_UP, why.why()), 0),
                List.of());
        return new Recording(Recording.Layout.ECU, List.of(ecu), parcel, 0, why);
    }

    /** {@code loneName} is what a vehicle of one and its bus are called. */
    private Run run(VehicleScenario vehicle, Optional<String> loneName) {
        Map<String, FrameLog> framesByBus = new HashMap<>();
        Map<String, Notes> notesById = new LinkedHashMap<>();
        for (EcuScenario part : vehicle.ecus()) {
            VehicleEcu ecu = part.ecu();
            EcuRun.Names names = new EcuRun.Names(
                    loneName.orElse(Quoted.visible(ecu.id())), loneName.orElse(Quoted.visible(ecu.bus())));
            FrameLog frames = framesByBus.computeIfAbsent(ecu.bus(), bus -> FrameLog.ofAll());
            frames.listenTo(ecu.bus(), ecu.ids(), loneName.isPresent() ? "" : names.ecu());
            notesById.put(ecu.id(), new Notes(part, names, frames, new ArrayList<>()));
        }
        List<Patch> patches = new ArrayList<>();
        VehicleResult result = Simulation.run(vehicle, FaultPlan.ofCuts(cuts), new RigListener() {
            @Override
            public TimedSink ecu(String id) {
                return sinkFor(Objects.requireNonNull(notesById.get(id)));
            }

            @Override
            public void onEnd(Device device) {
                patches.add(device.job().patch());
            }
        });
        boolean hasCost = result.powerCuts() > 0 && result.succeeded();
        RunEnd end = new RunEnd(
                result.totalNanos(), result.verdict(), (hasCost ? Simulation.run(vehicle) : result).totalNanos());
        Map<String, List<String>> order = result.order();
        List<EcuRun> ecus = new ArrayList<>();
        for (Notes notes : notesById.values()) {
            VehicleEcuResult own = result.ecus().get(ecus.size());
            ecus.add(new EcuRun(
                    notes.part(),
                    notes.names(),
                    patches.get(ecus.size()),
                    notes.entries(),
                    notes.frames(),
                    own.timeline(),
                    loneName.isPresent() ? end : new RunEnd(own.endNanos(), own.verdict(), own.endNanos()),
                    order.getOrDefault(own.id(), List.of()).stream()
                            .map(id -> new EcuRun.Predecessor(
                                    Quoted.visible(id), result.ecu(id).endNanos()))
                            .toList()));
        }
        return new Run(ecus, end);
    }

    private TimedSink sinkFor(Notes notes) {
        return (nanos, event) -> {
            if (event instanceof BusEvent.FrameSent sent) {
                notes.frames().add(notes.part().ecu().bus(), sent);
            } else if (isShown(event)) {
                notes.entries().add(new EcuRun.Entry(nanos, event));
            } else {
                return;
            }
            if (++entryCount > MAX_ENTRIES) {
                throw new InvalidInputException("this run has more than " + Figures.count(MAX_ENTRIES)
                        + " frames and events, which is more than the console replays. Use `otasim simulate --report`");
            }
        };
    }

    /** Requests are seen as frames, and the CPU's slices of work in the timeline. */
    private static boolean isShown(Event event) {
        return event instanceof EcuEvent.CpuBusy busy
                ? busy.task() == EcuEvent.Task.BOOT
                : !(event instanceof UpdateEvent.Requested || event instanceof UpdateEvent.Replied);
    }
}
