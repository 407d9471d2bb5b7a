package otasim.sim.recording.format;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One direction of a TCP connection. It passes each byte on once and in order, or says that the capture lacks it. */
final class TcpStream {
    /** How much may wait for a missing segment. Each segment counts as at least a small packet. */
    private static final int MAX_WAITING_BYTES = 1 << 20;

    private static final int LEAST_SEGMENT_COST = 128;

    /** {@code data} is shorter than {@code length} if the capture kept only the start of each packet. */
    record Segment(byte[] data, int length, long nanos) {
        int cost() {
            return data.length + LEAST_SEGMENT_COST;
        }
    }

    private final int firstSequence;
    private final DoipMessages messages;
    private final NavigableMap<Long, Segment> waiting = new TreeMap<>();
    private int waitingBytes;

    /** Of the next byte, counted from the first. Unlike a sequence number, it does not wrap. */
    private long position;

    private long latestNanos = Long.MIN_VALUE;

    TcpStream(int firstSequence, DoipMessages messages) {
        this.firstSequence = firstSequence;
        this.messages = messages;
    }

    boolean startedAt(int sequence) {
        return sequence == firstSequence;
    }

    private long positionOf(int sequence) {
        int ahead = sequence - (firstSequence + (int) position);
        return position + ahead;
    }

    void add(int sequence, Segment segment) {
        long start = positionOf(sequence);
        Segment twin = waiting.get(start);
        if (start + segment.length() > position && (twin == null || twin.length() < segment.length())) {
            waiting.put(start, segment);
            waitingBytes += segment.cost() - (twin == null ? 0 : twin.cost());
        }
        passOnUpTo(position);
        while (waitingBytes > MAX_WAITING_BYTES) {
            passOnUpTo(waiting.firstKey());
        }
    }

    /**
     * What the other end has received will not be sent again, so the capture missed it. A bare acknowledgement proves that
     * only if later data waits: it may just have been captured before its data.
     */
    void acknowledged(int sequence, boolean withData) {
        long received = positionOf(sequence);
        if (withData) {
            passOnUpTo(received);
        } else if (!waiting.isEmpty() && received > waiting.firstKey()) {
            passOnUpTo(waiting.floorKey(received - 1));
        }
    }

    void finish() {
        if (!waiting.isEmpty()) {
            passOnUpTo(waiting.lastKey());
        }
        messages.finish();
    }

    /** Gives up the missing bytes before {@code target}, and passes on all that then follows without a gap. */
    private void passOnUpTo(long target) {
        while (!waiting.isEmpty() && waiting.firstKey() <= Math.max(position, target)) {
            Map.Entry<Long, Segment> first = waiting.pollFirstEntry();
            Segment segment = first.getValue();
            waitingBytes -= segment.cost();
            loseUpTo(first.getKey());
            long known = position - first.getKey();
            if (known < segment.data().length) {
                latestNanos = Math.max(latestNanos, segment.nanos());
                messages.add(segment.data(), (int) known, latestNanos);
                position = first.getKey() + segment.data().length;
            }
            loseUpTo(first.getKey() + segment.length());
        }
        loseUpTo(target);
    }

    private void loseUpTo(long end) {
        if (end > position) {
            messages.lose(end - position);
            position = end;
        }
    }
}
