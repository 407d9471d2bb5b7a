package otasim.console.scene;

import java.util.ArrayList;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.ecu.event.EcuEvent;
import otasim.gateway.update.UpdateEvent;
import otasim.link.bus.BusEvent;
import otasim.link.event.Event;
import otasim.report.chart.Timeline;
import otasim.sim.rig.TimedSink;
import otasim.sim.text.Figures;

/** Listens to a simulation, and keeps what a {@link Recording} needs. */
public final class Recorder {
    /** Frames and events together. A full update of 6 MiB over the slowest link has 2.2 million. */
    public static final int MAX_ENTRIES = 3_000_000;

    /** The participants share one. */
    private static final String BUS = "";

    /** An event of one ECU, or of the gateway about it. */
    record Entry(long nanos, int ecu, Event event) {}

    private final List<Participant> participants;
    private final List<Entry> entries = new ArrayList<>();
    private final FrameLog frames = FrameLog.ofAll();
    private final Timeline timeline = new Timeline();

    public Recorder(List<Participant> participants) {
        this.participants = participants;
        participants.forEach(participant ->
                frames.listenTo(BUS, participant.ids(), participants.size() == 1 ? "" : participant.id()));
    }

    /** For the participant at this index. Each frame must reach one sink only, whichever that is. */
    public TimedSink sinkFor(int ecu) {
        return timeline.sinkFor(ecu).and((nanos, event) -> {
            if (event instanceof BusEvent.FrameSent sent) {
                frames.add(BUS, sent);
            } else if (isShown(event)) {
                entries.add(new Entry(nanos, ecu, event));
            }
            if (frames.size() + entries.size() > MAX_ENTRIES) {
                throw new InvalidInputException("this run has more than " + Figures.count(MAX_ENTRIES)
                        + " frames and events, which is more than the console replays. Use `otasim simulate --report`");
            }
        });
    }

    public Recording finish(PackageCard parcel, Finale finale) {
        return new Recording(participants, entries, frames, timeline, parcel, finale);
    }

    /** Requests are seen as frames, and the CPU's slices of work in the timeline. */
    private static boolean isShown(Event event) {
        return event instanceof EcuEvent.CpuBusy busy
                ? busy.task() == EcuEvent.Task.BOOT
                : !(event instanceof UpdateEvent.Requested || event instanceof UpdateEvent.Replied);
    }
}
