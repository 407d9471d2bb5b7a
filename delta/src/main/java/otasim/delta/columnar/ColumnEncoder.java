package otasim.delta.columnar;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import otasim.delta.prefix.BitWriter;
import otasim.delta.prefix.HuffmanCode;

/** Sizes one column in every coding allowed, and picks the smallest. */
final class ColumnEncoder {
    private ColumnEncoder() {}

    /** Of equal sizes the earlier coding wins, which is the quicker to decode. */
    static ColumnPlan smallest(byte[] column, Set<Coding> codings) {
        long[] histogram = SymbolColumn.histogram(column);
        Map<Coding.Symbols, SymbolColumn> views = new EnumMap<>(Coding.Symbols.class);
        List<ColumnPlan> plans = new ArrayList<>();
        for (Coding coding : codings) {
            addPlans(
                    coding,
                    views.computeIfAbsent(coding.symbols, kind -> SymbolColumn.of(kind, column, histogram)),
                    plans);
        }
        return Collections.min(plans, Comparator.comparingInt(ColumnPlan::bytes).thenComparing(ColumnPlan::coding));
    }

    private static void addPlans(Coding coding, SymbolColumn view, List<ColumnPlan> plans) {
        int largest = view.counts().length - 1;
        switch (coding.code) {
            case STORED -> plans.add(plan(coding, 0, view, symbol -> Byte.SIZE, symbol -> symbol));
            case RUNS -> plans.add(runs(view.values()));
            case FIXED -> {
                if (largest < Coding.MAX_FIXED_SYMBOLS) {
                    plans.add(plan(coding, largest, view, symbol -> Coding.widthFor(largest), symbol -> symbol));
                }
            }
            case ESCAPE -> plans.add(escape(coding, view, Coding.widthFor(Math.max(0, largest - 1))));
            case RICE -> {
                boolean isUnary = coding != Coding.RICE_INDEXES;
                for (int plainBits = isUnary ? 0 : 1; plainBits <= (isUnary ? 0 : Byte.SIZE); plainBits++) {
                    plans.add(rice(coding, view, plainBits));
                }
            }
            case HUFFMAN -> {
                if (largest > 0) {
                    plans.add(huffman(view));
                }
            }
        }
    }

    private static ColumnPlan runs(byte[] column) {
        int runs = 0;
        for (int start = 0; start < column.length; start += runBytes(column, start)) {
            runs++;
        }
        return new ColumnPlan(Coding.RUN_LENGTH, 0, 2 * runs, out -> {
            for (int start = 0; start < column.length; start += runBytes(column, start)) {
                out.write(column[start], Byte.SIZE);
                out.write(runBytes(column, start) - 1, Byte.SIZE);
            }
        });
    }

    private static int runBytes(byte[] column, int start) {
        int bytes = 1;
        while (start + bytes < column.length && bytes < Coding.MAX_RUN && column[start + bytes] == column[start]) {
            bytes++;
        }
        return bytes;
    }

    private static ColumnPlan escape(Coding coding, SymbolColumn view, int width) {
        return plan(
                coding,
                width,
                view,
                symbol -> symbol == 0 ? 1 : 1 + width,
                symbol -> symbol == 0 ? 0 : (1 << width) | (symbol - 1));
    }

    private static ColumnPlan rice(Coding coding, SymbolColumn view, int plainBits) {
        int outliers = Coding.MAX_UNARY_ZEROS << plainBits;
        return plan(
                coding,
                plainBits,
                view,
                symbol ->
                        symbol < outliers ? (symbol >> plainBits) + 1 + plainBits : Coding.MAX_UNARY_ZEROS + Byte.SIZE,
                symbol -> symbol < outliers ? (1 << plainBits) | (symbol & ((1 << plainBits) - 1)) : symbol);
    }

    /** The table is in order of frequency, and so of code length: the number of codes of each length says the rest. */
    private static ColumnPlan huffman(SymbolColumn view) {
        HuffmanCode code = HuffmanCode.forWeights(view.counts(), Coding.MAX_HUFFMAN_BITS);
        byte[] head = new byte[code.longestBits()];
        head[0] = (byte) (view.preface().length - 1);
        for (int bits = 1; bits < head.length; bits++) {
            head[bits] = (byte) code.codesOfLength(bits);
        }
        return plan(Coding.HUFFMAN, code.longestBits(), head, view, code::bits, code::code);
    }

    private static ColumnPlan plan(
            Coding coding, int parameter, SymbolColumn view, IntUnaryOperator bitsOf, IntUnaryOperator codeOf) {
        boolean hasTableSize = coding.symbols == Coding.Symbols.INDEXES && coding != Coding.FIXED_WIDTH;
        byte[] head = hasTableSize ? new byte[] {(byte) (view.preface().length - 1)} : new byte[0];
        return plan(coding, parameter, head, view, bitsOf, codeOf);
    }

    /** {@code head} goes before the view's preface. */
    private static ColumnPlan plan(
            Coding coding,
            int parameter,
            byte[] head,
            SymbolColumn view,
            IntUnaryOperator bitsOf,
            IntUnaryOperator codeOf) {
        long bits = 0;
        for (int symbol = 0; symbol < view.counts().length; symbol++) {
            bits += view.counts()[symbol] * bitsOf.applyAsInt(symbol);
        }
        int bytes = head.length + view.preface().length + (int) ((bits + 7) / Byte.SIZE);
        return new ColumnPlan(coding, parameter, bytes, out -> {
            writeBytes(out, head);
            writeBytes(out, view.preface());
            for (byte value : view.values()) {
                int symbol = view.symbolOf().applyAsInt(value & 0xFF);
                out.write(codeOf.applyAsInt(symbol), bitsOf.applyAsInt(symbol));
            }
        });
    }

    private static void writeBytes(BitWriter out, byte[] bytes) {
        for (byte value : bytes) {
            out.write(value, Byte.SIZE);
        }
    }
}
