package otasim.sim.recording.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import otasim.sim.recording.BitRates;

/**
 * Tells a bus's bit rate from the spacing of its frames. The tightest spacing alone gives only a lower bound, since a
 * tester may never send back to back. A rate is therefore inferred only if many frames are just their wire time apart,
 * and their spacing grows with their stuff bits as it must at that rate.
 */
final class RateInference {
    private static final List<Integer> FD_NOMINAL_RATES = List.of(250_000, 500_000, 1_000_000);
    private static final List<Integer> FD_DATA_RATES = List.of(1_000_000, 2_000_000, 4_000_000, 5_000_000, 8_000_000);
    private static final int LEAST_TIGHT_FRAMES = 16;

    /** A sender that loads each frame only when the last has left loses about so much. */
    private static final int LONGEST_PAUSE_BITS = 18;

    /** Coarse or jittery timestamps even out over so many frames. */
    private static final int BURST_FRAMES = 32;

    private final FrameSpacing sample;
    private final long resolutionNanos;
    private final boolean switchesRate;
    private final List<BitRates> possible;

    RateInference(FrameSpacing sample) {
        this.sample = sample;
        resolutionNanos = sample.resolutionNanos();
        switchesRate =
                IntStream.range(0, sample.frames()).anyMatch(i -> sample.bits(i).dataPhase() > 0);
        Stream<BitRates> usual = switchesRate
                ? FD_NOMINAL_RATES.stream()
                        .flatMap(nominal -> FD_DATA_RATES.stream().map(data -> new BitRates(nominal, data)))
                : BitRates.USUAL.stream().map(BitRates::classic);
        possible = usual.filter(this::isPossible).toList();
    }

    OptionalInt slowestPossibleRate() {
        return possible.stream().mapToInt(BitRates::nominal).min();
    }

    /** With an STmin and coarse timestamps, a steady pace could pass for a slower bus. */
    Optional<BitRates> rates(boolean hasStMin) {
        return possible.stream()
                .filter(rates -> isCoarse(rates)
                        ? !hasStMin && !switchesRate && fillsBursts(rates)
                        : sharedPauseNanos(rates).isPresent())
                .min(Comparator.comparingDouble(rates -> isCoarse(rates)
                        ? Double.MAX_VALUE
                        : Math.abs(sharedPauseNanos(rates).orElseThrow())));
    }

    private double wireNanos(BitRates rates, int frame) {
        return rates.wireNanos(sample.bits(frame));
    }

    /** The time of a burst over its wire time, for each burst, with {@code slackNanos} added to the time. */
    private double[] burstRatios(BitRates rates, int frames, long slackNanos) {
        return IntStream.iterate(0, first -> first + frames < sample.frames(), first -> first + Math.max(1, frames / 4))
                .mapToDouble(first -> (sample.nanos(first, first + frames) + slackNanos)
                        / IntStream.rangeClosed(first + 1, first + frames)
                                .mapToDouble(i -> wireNanos(rates, i))
                                .sum())
                .toArray();
    }

    /** A few frames may seem too quick, because a host stamped the one before them late. */
    private boolean isPossible(BitRates rates) {
        return IntStream.of(1, BURST_FRAMES).allMatch(frames -> {
            double[] ratios = burstRatios(rates, frames, resolutionNanos);
            double least = frames == 1 ? 0.7 : 0.95;
            return 10 * Arrays.stream(ratios).filter(ratio -> ratio < least).count() <= ratios.length;
        });
    }

    /** Whether the timestamps are too coarse to show a frame's stuff bits. */
    private boolean isCoarse(BitRates rates) {
        return resolutionNanos > rates.wireNanos(10, 0);
    }

    /** Frames must share timestamps, or a tester that sends once in each tick of its clock would seem to fill the bus. */
    private boolean fillsBursts(BitRates rates) {
        int frames =
                (int) Math.min(sample.frames(), Math.max(BURST_FRAMES, 8 * resolutionNanos / rates.wireNanos(120, 0)));
        double[] ratios = burstRatios(rates, frames, 0);
        double[] close = Arrays.stream(ratios)
                .filter(ratio -> ratio > 0.85 && ratio < 1.15)
                .toArray();
        return resolutionNanos > rates.wireNanos(200, 0)
                && close.length >= 4
                && 4 * close.length >= ratios.length
                && Math.abs(Arrays.stream(close).average().orElseThrow() - 1) < 0.04;
    }

    /** What is left of a frame's spacing after its wire time. */
    private double pauseNanos(BitRates rates, int frame) {
        return sample.nanos(frame - 1, frame) - wireNanos(rates, frame);
    }

    private int[] framesWithPause(BitRates rates, double pauseNanos, double toleranceNanos) {
        return IntStream.range(1, sample.frames())
                .filter(i -> Math.abs(pauseNanos(rates, i) - pauseNanos) <= toleranceNanos)
                .toArray();
    }

    /**
     * The short pause that many frames share to within a bit, if there is one. Random pauses have no such peak. On CAN FD
     * it must be shorter still, since several pairs of rates give nearly the same wire time.
     */
    private OptionalDouble sharedPauseNanos(BitRates rates) {
        double toleranceNanos = Math.max(rates.wireNanos(1, 0), (double) resolutionNanos);
        double longestNanos = rates.wireNanos(switchesRate ? 3 : LONGEST_PAUSE_BITS, 0);
        double[] pauses = Arrays.stream(framesWithPause(rates, longestNanos / 2, longestNanos / 2 + toleranceNanos))
                .mapToDouble(i -> pauseNanos(rates, i))
                .sorted()
                .toArray();
        if (pauses.length < LEAST_TIGHT_FRAMES) {
            return OptionalDouble.empty();
        }
        double median = pauses[pauses.length / 2];
        int[] nearby = framesWithPause(rates, median, 5 * toleranceNanos);
        int peak = framesWithPause(rates, median, toleranceNanos).length;
        return peak >= LEAST_TIGHT_FRAMES && 3 * peak >= 2 * nearby.length && followsWireTime(rates, nearby)
                ? OptionalDouble.of(median)
                : OptionalDouble.empty();
    }

    /** The spacing, set against the wire time, must have a slope of about 1 that is no matter of chance. */
    private boolean followsWireTime(BitRates rates, int[] tight) {
        double meanWire = Arrays.stream(tight)
                .mapToDouble(i -> wireNanos(rates, i))
                .average()
                .orElseThrow();
        double meanSpacing = Arrays.stream(tight)
                .mapToDouble(i -> sample.nanos(i - 1, i))
                .average()
                .orElseThrow();
        double wireSquares = 0;
        double spacingSquares = 0;
        double products = 0;
        for (int i : tight) {
            double wire = wireNanos(rates, i) - meanWire;
            double spacing = sample.nanos(i - 1, i) - meanSpacing;
            wireSquares += wire * wire;
            spacingSquares += spacing * spacing;
            products += wire * spacing;
        }
        double slope = products / wireSquares;
        double slopeError =
                Math.sqrt(Math.max(0, spacingSquares - slope * products) / (tight.length - 2) / wireSquares);
        return slope > 0.8 && slope < 1.25 && slopeError < 0.2;
    }
}
