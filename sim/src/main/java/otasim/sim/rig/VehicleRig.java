package otasim.sim.rig;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import otasim.gateway.schedule.Pacing;
import otasim.gateway.schedule.ScheduledUpdate;
import otasim.gateway.schedule.UpdateSchedule;
import otasim.link.bus.BusEvent;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanBus;
import otasim.link.clock.Scheduler;
import otasim.link.clock.VirtualClock;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;

/** One run of a car's update: its buses, its ECUs and the gateway's schedule on one clock. */
public final class VehicleRig implements TestRun {
    private final VirtualClock clock = new VirtualClock();
    private final Vehicle vehicle;
    private final Pacing pacing;
    private final List<Cut> cuts = new ArrayList<>();
    private final List<Station> stations = new ArrayList<>();
    private final BenchGateway gateway;
    private final List<Device.Finding> findings = new ArrayList<>();
    private boolean ended;

    /** Passes each frame to the bus's listener, and to the ECU that it belongs to. */
    private final class Tap implements EventSink {
        private final Map<Integer, Station> stationsById = new HashMap<>();
        private final TimedSink listener;
        private final CanBus bus;

        Tap(LinkProfile link, long seed, TimedSink listener) {
            this.listener = listener;
            bus = new VirtualBus(clock, link.bus(), seed, this);
        }

        @Override
        public void emit(Event event) {
            listener.on(clock.nowNanos(), event);
            if (event instanceof BusEvent.FrameSent sent && sent.fate() != BusEvent.Fate.BACKGROUND) {
                Objects.requireNonNull(stationsById.get(sent.frame().id())).emit(event);
            }
        }
    }

    private VehicleRig(VehicleScenario scenario, Pacing pacing, FaultPlan faults, VehicleListener listener) {
        vehicle = scenario.vehicle();
        this.pacing = pacing;
        Map<String, Tap> taps = new HashMap<>();
        for (EcuScenario part : scenario.ecus()) {
            VehicleEcu ecu = part.ecu();
            long busSeed = ecu.setup().seed() + taps.size();
            Tap tap =
                    taps.computeIfAbsent(ecu.bus(), name -> new Tap(ecu.setup().link(), busSeed, listener.bus(name)));
            Station station = new Station(part, faults, clock, tap.bus, listener.ecu(ecu.id()));
            tap.stationsById.put(ecu.ids().request(), station);
            tap.stationsById.put(ecu.ids().response(), station);
            stations.add(station);
        }
        gateway =
                new BenchGateway(clock, event -> stations.forEach(station -> station.emit(event)), this::startSchedule);
    }

    /** At time zero: every ECU is running, and the gateway begins. The plan's cuts are only checked; the caller makes them. */
    public static VehicleRig start(
            VehicleScenario scenario, Pacing pacing, FaultPlan faults, VehicleListener listener) {
        requireFit(faults, scenario.vehicle());
        VehicleRig rig = new VehicleRig(scenario, pacing, faults, listener);
        rig.gateway.start();
        return rig;
    }

    /** Refuses a fault that is aimed at an ECU which the car lacks, or which has no flash. */
    public static void requireFit(FaultPlan faults, Vehicle vehicle) {
        for (String id : faults.namedEcus()) {
            VehicleEcu ecu = vehicle.ecu(id);
            if (ecu.firmware().sizes().isPresent()) {
                throw ecu.mistake(
                        "it has sizes only, so no flash that a fault could strike. Give it images, or name another"
                                + " ECU");
            }
        }
    }

    @Override
    public long nowNanos() {
        return clock.nowNanos();
    }

    @Override
    public boolean step() {
        if (!ended && !clock.runNext(Long.MAX_VALUE)) {
            throw new IllegalStateException("the gateway waits for nothing, yet has no result");
        }
        return !ended;
    }

    /** Runs everything due by then. False means that the run has ended, and the clock stands at its end. */
    private boolean runUntil(long nanos) {
        while (!ended && clock.runNext(nanos)) {}
        if (!ended) {
            clock.runUntil(nanos);
        }
        return !ended;
    }

    @Override
    public boolean cut(Cut cut) {
        if (!runUntil(cut.atNanos())) {
            return false;
        }
        cuts.add(cut);
        stations.forEach(station -> station.cut(cut));
        if (cut.target() != Cut.Target.ECU) {
            gateway.cut();
        }
        return true;
    }

    @Override
    public Verdict runToEnd() {
        while (step()) {}
        if (findings.isEmpty()) {
            stations.forEach(station -> findings.add(station.judge()));
        }
        // Of equally bad ones, the first that was tried explains the others.
        int worst = IntStream.range(0, stations.size())
                .boxed()
                .max(Comparator.<Integer, Verdict.Outcome>comparing(
                                i -> findings.get(i).verdict().outcome())
                        .thenComparing(i -> stations.get(i).wasTried()))
                .orElseThrow();
        return findings.get(worst).verdict().concerning(stations.get(worst).id());
    }

    /** Runs to the end, if need be. */
    public VehicleRun result() {
        Verdict verdict = runToEnd();
        List<EcuRun> ecus = IntStream.range(0, stations.size())
                .mapToObj(i -> stations.get(i).result(findings.get(i)))
                .toList();
        return new VehicleRun(vehicle, pacing, nowNanos(), List.copyOf(cuts), verdict, ecus);
    }

    private List<Transport> startSchedule(Scheduler power) {
        List<ScheduledUpdate> updates =
                stations.stream().map(station -> station.update(power)).toList();
        new UpdateSchedule(power, updates, pacing, outcomes -> ended = true).start();
        return updates.stream().map(ScheduledUpdate::transport).toList();
    }
}
