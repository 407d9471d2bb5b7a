package otasim.delta.columnar;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Detects the length of records: the periods at which bytes resemble each other are candidates, and size decides. */
final class RecordLength {
    private static final int MAX_DETECTED_BYTES = 256;

    private static final int CANDIDATE_PERIODS = 2;
    private static final int COMPARED_POSITIONS = 4_096;
    private static final int TRIED_GROUPS = 8;
    /** A multiple of the true length is often as good by chance, so a longer record must be clearly better. */
    private static final double REQUIRED_GAIN = 0.01;

    private static final int[] LIKENESS_BY_DIFFERENCE = IntStream.range(0, 256)
            .map(difference -> Byte.SIZE - Coding.widthFor(Coding.fold(difference)))
            .toArray();

    private RecordLength() {}

    /** {@code groupingOf} says how records of a length would be grouped. */
    static Grouping detect(byte[] data, int maxRecordBytes, IntFunction<Grouping> groupingOf, Set<Coding> codings) {
        int[] likeness = likeness(data, Math.min(Math.min(maxRecordBytes, MAX_DETECTED_BYTES), data.length / 2));
        List<Integer> periods = IntStream.range(1, likeness.length)
                .boxed()
                .sorted(Comparator.comparingInt(period -> -likeness[period]))
                .limit(CANDIDATE_PERIODS)
                .toList();
        Grouping best = groupingOf.apply(1);
        double bestRatio = ratio(data, best, codings);
        for (int length = 2; length < likeness.length; length++) {
            if (dividesAny(length, periods)) {
                Grouping grouping = groupingOf.apply(length);
                double ratio = ratio(data, grouping, codings);
                if (ratio < bestRatio * (1 - REQUIRED_GAIN)) {
                    best = grouping;
                    bestRatio = ratio;
                }
            }
        }
        return best;
    }

    /** By period: how closely bytes follow those that far before them. */
    private static int[] likeness(byte[] data, int maxPeriod) {
        int[] likeness = new int[maxPeriod + 1];
        // Evenly spaced positions could all fall into one column.
        Random random = new Random(0);
        for (int left = maxPeriod == 0 ? 0 : Math.min(data.length, COMPARED_POSITIONS); left > 0; left--) {
            int at = maxPeriod + random.nextInt(data.length - maxPeriod);
            for (int period = 1; period <= maxPeriod; period++) {
                likeness[period] += LIKENESS_BY_DIFFERENCE[(data[at] - data[at - period]) & 0xFF];
            }
        }
        return likeness;
    }

    private static boolean dividesAny(int length, List<Integer> periods) {
        return periods.stream().anyMatch(period -> period % length == 0);
    }

    private static double ratio(byte[] data, Grouping grouping, Set<Coding> codings) {
        int groups = grouping.groupCount(data.length);
        int tried = Math.min(groups, TRIED_GROUPS);
        double plainBytes = 0;
        double codedBytes = 0;
        for (int i = 0; i < tried; i++) {
            int group = (2 * i + 1) * groups / (2 * tried);
            plainBytes += grouping.groupBytes(group, data.length);
            codedBytes += grouping.plan(data, group, codings).stream()
                    .mapToInt(plan -> 1 + plan.bytes())
                    .sum();
        }
        return codedBytes / Math.max(1, plainBytes);
    }
}
