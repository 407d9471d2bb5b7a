package otasim.console.scene;

import java.util.ArrayList;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.ecu.event.EcuEvent;
import otasim.gateway.update.UpdateEvent;
import otasim.link.bus.BusEvent;
import otasim.link.event.Event;
import otasim.sim.result.Timeline;
import otasim.sim.rig.TimedSink;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.text.Figures;

/** Listens to a simulation, and keeps what a {@link Recording} needs. */
public final class Recorder {
    /** Frames and events together. A full update of 6 MiB over the slowest link has 2.2 million. */
    public static final int MAX_ENTRIES = 3_000_000;

    /** The ECUs share one. */
    private static final String BUS = "";

    /** An event of one ECU, or of the gateway about it. */
    record Entry(long nanos, int ecu, Event event) {}

    private final List<EcuScenario.Simulated> ecus;
    private final List<Entry> entries = new ArrayList<>();
    private final FrameLog frames = FrameLog.ofAll();

    public Recorder(List<EcuScenario.Simulated> ecus) {
        this.ecus = ecus;
        ecus.forEach(part -> frames.listenTo(
                BUS, part.ecu().ids(), ecus.size() == 1 ? "" : part.ecu().id()));
    }

    public TimedSink sinkFor(String ecuId) {
        int ecu = ecus.stream().map(part -> part.ecu().id()).toList().indexOf(ecuId);
        return (nanos, event) -> {
            if (event instanceof BusEvent.FrameSent sent) {
                frames.add(BUS, sent);
            } else if (isShown(event)) {
                entries.add(new Entry(nanos, ecu, event));
            }
            if (frames.size() + entries.size() > MAX_ENTRIES) {
                throw new InvalidInputException("this run has more than " + Figures.count(MAX_ENTRIES)
                        + " frames and events, which is more than the console replays. Use `otasim simulate --report`");
            }
        };
    }

    public Recording finish(List<Timeline> timelines, PackageCard parcel, RunEnd end) {
        return new Recording(ecus, entries, frames, timelines, parcel, end, end.caption());
    }

    /** Requests are seen as frames, and the CPU's slices of work in the timeline. */
    private static boolean isShown(Event event) {
        return event instanceof EcuEvent.CpuBusy busy
                ? busy.task() == EcuEvent.Task.BOOT
                : !(event instanceof UpdateEvent.Requested || event instanceof UpdateEvent.Replied);
    }
}
