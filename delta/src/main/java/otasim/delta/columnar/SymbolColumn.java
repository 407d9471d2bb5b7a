package otasim.delta.columnar;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import otasim.delta.prefix.HuffmanCode;

/**
 * A column's bytes as symbols. Most codings are only sized, which takes the counts alone.
 *
 * @param preface what a decoder needs to turn symbols back into bytes
 * @param values the column's bytes, or the steps between them
 * @param symbolOf turns an unsigned value into its symbol
 * @param counts by symbol, up to the largest that occurs
 */
record SymbolColumn(byte[] preface, byte[] values, IntUnaryOperator symbolOf, long[] counts) {
    /** {@code histogram} is the column's. */
    static SymbolColumn of(Coding.Symbols kind, byte[] column, long[] histogram) {
        return switch (kind) {
            case BYTES -> counted(new byte[0], column, histogram, value -> value);
            case VALUES -> {
                int commonest = commonest(histogram);
                yield counted(new byte[] {(byte) commonest}, column, histogram, value -> (value - commonest) & 0xFF);
            }
            case DIFFERENCES -> ofDifferences(column);
            case INDEXES -> {
                byte[] table = commonestFirst(histogram);
                int[] indexes = new int[256];
                for (int index = 0; index < table.length; index++) {
                    indexes[table[index] & 0xFF] = index;
                }
                yield counted(table, column, histogram, value -> indexes[value]);
            }
        };
    }

    static long[] histogram(byte[] bytes) {
        long[] counts = new long[256];
        for (byte value : bytes) {
            counts[value & 0xFF]++;
        }
        return counts;
    }

    private static SymbolColumn ofDifferences(byte[] column) {
        byte[] steps = new byte[column.length];
        for (int i = 1; i < column.length; i++) {
            steps[i] = (byte) (column[i] - column[i - 1]);
        }
        long[] histogram = histogram(steps);
        int commonest = commonest(histogram);
        // The byte before the first is made up so that the first step is the commonest.
        steps[0] = (byte) commonest;
        histogram[0]--;
        histogram[commonest]++;
        byte[] preface = {(byte) commonest, (byte) (column[0] - commonest)};
        return counted(preface, steps, histogram, step -> Coding.fold(step - commonest));
    }

    private static SymbolColumn counted(byte[] preface, byte[] values, long[] histogram, IntUnaryOperator symbolOf) {
        long[] counts = new long[256];
        for (int value = 0; value < histogram.length; value++) {
            counts[symbolOf.applyAsInt(value)] += histogram[value];
        }
        int used = counts.length;
        while (counts[used - 1] == 0) {
            used--;
        }
        return new SymbolColumn(preface, values, symbolOf, Arrays.copyOf(counts, used));
    }

    private static int commonest(long[] histogram) {
        int commonest = 0;
        for (int value = 1; value < histogram.length; value++) {
            commonest = histogram[value] > histogram[commonest] ? value : commonest;
        }
        return commonest;
    }

    private static byte[] commonestFirst(long[] histogram) {
        int[] values = HuffmanCode.heaviestFirst(histogram);
        byte[] table = new byte[values.length];
        int used = 0;
        for (; used < values.length && histogram[values[used]] > 0; used++) {
            table[used] = (byte) values[used];
        }
        return Arrays.copyOf(table, used);
    }
}
