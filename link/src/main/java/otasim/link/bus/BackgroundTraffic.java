package otasim.link.bus;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import otasim.link.bus.BusEvent.Fate;
import otasim.link.bus.BusEvent.FrameSent;
import otasim.link.can.CanFrame;
import otasim.link.event.EventSink;

/** Other devices' periodic frames. They are worked out only when someone wants the wire, so an idle bus needs no timer. */
final class BackgroundTraffic {
    private static final class Source {
        final CanFrame frame;
        final long wireNanos;
        final long periodNanos;
        long dueNanos;

        Source(BackgroundMessage message, BusSettings settings, long dueNanos) {
            frame = message.frame();
            wireNanos = Math.round(settings.wireNanos(frame));
            periodNanos = message.periodNanos();
            this.dueNanos = dueNanos;
        }

        int rank() {
            return frame.arbitrationRank();
        }
    }

    private final PriorityQueue<Source> waiting =
            new PriorityQueue<>(Comparator.comparingLong(source -> source.dueNanos));
    private final PriorityQueue<Source> ready = new PriorityQueue<>(Comparator.comparingInt(Source::rank));
    private final EventSink events;
    private @Nullable FrameSent onWire;
    private long wireFreeNanos;
    private long silentFromNanos;
    private long silentUntilNanos;

    BackgroundTraffic(BusSettings settings, long nowNanos, SplittableRandom phases, EventSink events) {
        this.events = events;
        wireFreeNanos = nowNanos;
        for (BackgroundMessage message : settings.background()) {
            waiting.add(new Source(message, settings, nowNanos + phases.nextLong(message.periodNanos())));
        }
    }

    /** Leaves out the frames that fall due in between. */
    void silence(long nowNanos, long untilNanos) {
        silentFromNanos = nowNanos < silentUntilNanos ? silentFromNanos : nowNanos;
        silentUntilNanos = untilNanos;
    }

    /** Lets the frame compete for the wire. Returns 0 if it has won it for that long, or else the wait until its next chance. */
    long arbitrate(CanFrame frame, long nowNanos, long wireNanos) {
        while (wireFreeNanos <= nowNanos) {
            if (onWire != null) {
                events.emit(onWire);
                onWire = null;
            }
            long startNanos = ready.isEmpty()
                    ? Math.min(nowNanos, Math.max(wireFreeNanos, waiting.element().dueNanos))
                    : wireFreeNanos;
            while (!waiting.isEmpty() && waiting.element().dueNanos <= startNanos) {
                ready.add(waiting.remove());
            }
            if (startNanos == nowNanos
                    && (ready.isEmpty()
                            || frame.arbitrationRank() < ready.element().rank())) {
                wireFreeNanos = nowNanos + wireNanos;
                return 0;
            }
            start(ready.remove(), startNanos);
        }
        return wireFreeNanos - nowNanos;
    }

    private void start(Source source, long startNanos) {
        if (source.dueNanos < silentFromNanos || source.dueNanos >= silentUntilNanos) {
            onWire = new FrameSent(source.frame, startNanos, source.wireNanos, Fate.BACKGROUND);
            wireFreeNanos = startNanos + source.wireNanos;
        } else {
            wireFreeNanos = startNanos;
        }
        // A frame held up for whole periods is sent once, as a controller's mailbox is overwritten.
        source.dueNanos += ((startNanos - source.dueNanos) / source.periodNanos + 1) * source.periodNanos;
        waiting.add(source);
    }
}
