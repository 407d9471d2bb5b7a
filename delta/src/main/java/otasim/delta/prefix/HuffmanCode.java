package otasim.delta.prefix;

import java.util.Arrays;

/** A canonical Huffman code: shorter codes come first, and equal lengths go by symbol, so the lengths define it. */
public final class HuffmanCode {
    private final int[] lengths;
    private final int[] codes;
    private final int[] symbolsByRank;
    private final short[] codesOfLength;

    /** Every symbol has a code of at least one bit. */
    public HuffmanCode(int[] lengths) {
        this.lengths = lengths.clone();
        codes = new int[lengths.length];
        symbolsByRank = new int[lengths.length];
        codesOfLength = new short[Arrays.stream(lengths).max().orElse(0)];
        int rank = 0;
        int code = 0;
        for (int length = 1; length <= codesOfLength.length; length++, code <<= 1) {
            for (int symbol = 0; symbol < lengths.length; symbol++) {
                if (lengths[symbol] == length) {
                    symbolsByRank[rank++] = symbol;
                    codes[symbol] = code++;
                    codesOfLength[length - 1]++;
                }
            }
        }
    }

    /**
     * Huffman's code for two or more symbols. Where that has a code over {@code maxBits}, the rarest symbols are treated
     * as commoner until none is left. A heavier symbol never gets the longer code, nor does the earlier of two equals.
     */
    public static HuffmanCode forWeights(long[] weights, int maxBits) {
        int[] heaviestFirst = heaviestFirst(weights);
        for (long floor = 1; ; floor *= 2) {
            long[] nodes = new long[2 * weights.length - 1];
            for (int leaf = 0; leaf < weights.length; leaf++) {
                nodes[leaf] = Math.max(floor, weights[heaviestFirst[weights.length - 1 - leaf]]);
            }
            int[] depths = depths(nodes, weights.length);
            if (depths[0] <= maxBits) {
                int[] lengths = new int[weights.length];
                for (int leaf = 0; leaf < weights.length; leaf++) {
                    lengths[heaviestFirst[weights.length - 1 - leaf]] = depths[leaf];
                }
                return new HuffmanCode(lengths);
            }
        }
    }

    /** The symbols by falling weight, the earlier of two equals first. Weights are below 2^47. */
    public static int[] heaviestFirst(long[] weights) {
        long[] keys = new long[weights.length];
        for (int symbol = 0; symbol < keys.length; symbol++) {
            keys[symbol] = -weights[symbol] << Character.SIZE | symbol;
        }
        Arrays.sort(keys);
        int[] symbols = new int[keys.length];
        for (int rank = 0; rank < keys.length; rank++) {
            symbols[rank] = (char) keys[rank];
        }
        return symbols;
    }

    public int code(int symbol) {
        return codes[symbol];
    }

    public int bits(int symbol) {
        return lengths[symbol];
    }

    public int longestBits() {
        return codesOfLength.length;
    }

    public int codesOfLength(int bits) {
        return codesOfLength[bits - 1];
    }

    public void write(BitWriter out, int symbol) {
        out.write(codes[symbol], lengths[symbol]);
    }

    public int read(BitReader in) {
        return symbolsByRank[in.readRank(codesOfLength)];
    }

    /** Joined nodes arise in order of weight, so the lightest node is always at the head of the leaves or of them. */
    private static int[] depths(long[] nodes, int leaves) {
        int[] parents = new int[nodes.length];
        int leaf = 0;
        int joined = leaves;
        for (int next = leaves; next < nodes.length; next++) {
            for (int child = 0; child < 2; child++) {
                boolean takesLeaf = leaf < leaves && (joined == next || nodes[leaf] <= nodes[joined]);
                int lightest = takesLeaf ? leaf++ : joined++;
                parents[lightest] = next;
                nodes[next] += nodes[lightest];
            }
        }
        int[] depths = new int[nodes.length];
        for (int node = nodes.length - 2; node >= 0; node--) {
            depths[node] = depths[parents[node]] + 1;
        }
        return depths;
    }
}
