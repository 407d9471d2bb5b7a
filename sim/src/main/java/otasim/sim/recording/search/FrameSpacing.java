package otasim.sim.recording.search;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import otasim.link.can.FrameBits;
import otasim.link.can.Stuffing;
import otasim.sim.recording.format.Recorded;

/** A sample of successive frames on one bus: when each ended, and how many bits it had. */
final class FrameSpacing {
    private static final int MAX_FRAMES = 4_096;

    /** No two frames end this close to each other on a real bus. */
    private static final long SAME_BATCH_NANOS = 20_000;

    private final List<Long> times = new ArrayList<>();
    private final List<FrameBits> bits = new ArrayList<>();

    void add(Recorded.Frame seen) {
        if (times.size() < MAX_FRAMES) {
            times.add(seen.nanos());
            bits.add(FrameBits.of(seen.frame(), Stuffing.EXACT));
        }
    }

    void clear() {
        times.clear();
        bits.clear();
    }

    int frames() {
        return times.size();
    }

    FrameBits bits(int frame) {
        return bits.get(frame);
    }

    /** From the end of one frame to the end of a later one. */
    long nanos(int from, int to) {
        return times.get(to) - times.get(from);
    }

    /** The step of the clock or, if a tenth of the frames come in batches, the usual distance between two batches. */
    long resolutionNanos() {
        long[] gaps =
                IntStream.range(1, frames()).mapToLong(i -> nanos(i - 1, i)).toArray();
        long step = Arrays.stream(gaps)
                .mapToObj(BigInteger::valueOf)
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .longValue();
        long[] betweenBatches = Arrays.stream(gaps)
                .filter(gap -> gap >= SAME_BATCH_NANOS)
                .sorted()
                .toArray();
        boolean isBatched = betweenBatches.length > 0 && 10 * betweenBatches.length < 9 * gaps.length;
        return isBatched ? Math.max(step, betweenBatches[betweenBatches.length / 2]) : step;
    }
}
