package otasim.console.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import otasim.delta.patch.Patch;
import otasim.ecu.event.BootAction;
import otasim.ecu.event.EcuEvent;
import otasim.gateway.update.UpdateEvent;
import otasim.link.event.Event;
import otasim.link.uds.Install;
import otasim.sim.fault.PowerEvent;
import otasim.sim.result.Timeline;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.Scenario;
import otasim.sim.text.Figures;
import otasim.sim.vehicle.VehicleEcu;

/** One ECU's part in a recording: its events, and the frames of its bus. */
final class EcuRun {
    /** An event of the ECU, or of the gateway about it. */
    record Entry(long nanos, Event event) {}

    /** As they are shown. */
    record Names(String ecu, String bus) {}

    /** An ECU that this one comes after, or another of that one's group. */
    record Predecessor(String name, long endNanos) {}

    private final EcuScenario part;
    private final Names names;
    private final Patch patch;
    private final List<Entry> entries;
    private final FrameLog frames;
    private final Timeline timeline;
    private final RunEnd end;
    private final List<Predecessor> predecessors;
    private final Optional<BlockSources> sources;

    /** For an ECU of which only sizes are known, {@code patch} is filler. */
    EcuRun(
            EcuScenario part,
            Names names,
            Patch patch,
            List<Entry> entries,
            FrameLog frames,
            Timeline timeline,
            RunEnd end,
            List<Predecessor> predecessors) {
        this.part = part;
        this.names = names;
        this.patch = patch;
        this.entries = entries;
        this.frames = frames;
        this.timeline = timeline;
        this.end = end;
        this.predecessors = predecessors;
        sources = scenario().map(BlockSources::new);
        // An ECU that is not part of a car is always looked into, and its playback must not stall at the first block.
        sources.filter(any -> part.ecu().location().isEmpty()).ifPresent(BlockSources::find);
    }

    Names names() {
        return names;
    }

    VehicleEcu ecu() {
        return part.ecu();
    }

    Patch patch() {
        return patch;
    }

    /** Empty if only its sizes are known. */
    Optional<Scenario> scenario() {
        return part instanceof EcuScenario.Simulated real ? Optional.of(real.scenario()) : Optional.empty();
    }

    FrameLog frames() {
        return frames;
    }

    Timeline timeline() {
        return timeline;
    }

    RunEnd end() {
        return end;
    }

    /** The ECUs that must end before this one may begin, and have not by then. */
    List<String> awaitedAt(long nanos) {
        return predecessors.stream()
                .filter(earlier -> earlier.endNanos() > nanos)
                .map(Predecessor::name)
                .toList();
    }

    Caption lastWord() {
        return scenario().isEmpty() && end.verdict().isUpdated()
                ? new Caption(
                        Caption.Tone.GOOD,
                        "Finished after " + Figures.duration(end.nanos()),
                        "No firmware was given for this ECU, so a formula has said how long it works.")
                : end.caption();
    }

    int entryCount() {
        return entries.size();
    }

    /** With every event up to and including that instant. */
    EcuSnapshot at(long nanos) {
        Optional<EcuView> view = scenario().map(scenario -> new EcuView(scenario, sources.orElseThrow()));
        GatewayState gateway =
                new GatewayState(names.ecu(), patch, ecu().setup().mode().install());
        for (Entry entry : entries) {
            if (entry.nanos() > nanos) {
                break;
            }
            view.ifPresent(ecu -> ecu.on(entry.nanos(), entry.event()));
            if (entry.event() instanceof UpdateEvent.GoingBack) {
                gateway = new GatewayState(
                        names.ecu(), scenario().flatMap(Scenario::wayBack).orElseThrow(), Install.IN_PLACE);
            }
            gateway.on(entry.event());
        }
        return new EcuSnapshot(this, nanos, view, gateway);
    }

    LongStream timesOf(Predicate<Event> isWanted) {
        return entries.stream().filter(entry -> isWanted.test(entry.event())).mapToLong(Entry::nanos);
    }

    /** Each cut with the boot decision and the resumption that follow it, the first refusal, and a failed trial. */
    List<Moment> moments() {
        List<Moment> moments = new ArrayList<>();
        boolean isBooting = false;
        boolean isInterrupted = false;
        boolean hasRefused = false;
        for (Entry entry : entries) {
            Event event = entry.event();
            if (event instanceof PowerEvent.CutBegins) {
                isInterrupted = true;
                moments.add(new Moment(entry.nanos(), Moment.Kind.CUT));
            } else if (event instanceof EcuEvent.PowerLost) {
                isBooting = true;
            } else if (event instanceof EcuEvent.BootDecided decided
                    && (isBooting || RecoveryCaptions.concernsTrial(decided))) {
                boolean isTrial = !isBooting && decided.action() == BootAction.START_ON_TRIAL;
                moments.add(new Moment(entry.nanos(), isTrial ? Moment.Kind.TRIAL : Moment.Kind.BOOT_DECISION));
                isBooting = false;
            } else if (event instanceof UpdateEvent.TransferStarted && isInterrupted) {
                isInterrupted = false;
                moments.add(new Moment(entry.nanos(), Moment.Kind.RESUMPTION));
            } else if (event instanceof EcuEvent.DownloadFailed && !hasRefused) {
                hasRefused = true;
                moments.add(new Moment(entry.nanos(), Moment.Kind.REFUSAL));
            } else if (event.equals(new EcuEvent.TrialEnded(false))) {
                moments.add(new Moment(entry.nanos(), Moment.Kind.FAILED_TRIAL));
            }
        }
        return moments;
    }
}
