package otasim.link.slcan;

import java.util.ArrayDeque;
import java.util.Queue;

/** How long an adapter takes to refuse a line, from the latest times that it did. */
final class RefusalDelay {
    /** An assumption: a little over the 16 ms for which common USB serial chips hold bytes back. */
    private static final long UNMEASURED_BOUND_NANOS = 20_000_000;

    private static final long MARGIN_NANOS = 1_000_000;
    private static final int KEPT_SAMPLES = 5;

    private final Queue<Long> samplesNanos = new ArrayDeque<>();
    private long boundNanos = UNMEASURED_BOUND_NANOS;

    /** The median decides, so that one stall of this machine does not slow all later frames. */
    void add(long delayNanos) {
        if (samplesNanos.size() == KEPT_SAMPLES) {
            samplesNanos.remove();
        }
        samplesNanos.add(delayNanos);
        long medianNanos = samplesNanos.stream().sorted().toList().get((samplesNanos.size() - 1) / 2);
        boundNanos = 2 * medianNanos + MARGIN_NANOS;
    }

    /** A frame that has not been refused for so long counts as taken. */
    long boundNanos() {
        return boundNanos;
    }
}
