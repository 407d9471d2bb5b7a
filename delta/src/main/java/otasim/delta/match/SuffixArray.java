package otasim.delta.match;

import java.util.Arrays;

/**
 * Sorts suffixes in linear time by induced sorting (SA-IS: Nong, Zhang and Chan). In their terms a suffix is S-type if
 * it is smaller than the one after it, else L-type, and an S-type suffix after an L-type one is leftmost S-type (LMS).
 *
 * <p>Once the LMS suffixes are in order, two passes induce the order of all others. To get them in order, the same two
 * passes first sort the substrings from each LMS position to the next. Those are then replaced by their ranks, which
 * gives a text of at most half the length to sort in the same way.
 */
public final class SuffixArray {

    // The text is one of these two. Bytes are not widened, because random reads of four times the memory are slow.
    private final byte[] bytes;
    private final int[] ranks;
    private final int length;
    private final int[] order;
    /** Where the suffixes that begin with each symbol start in the order, and then the length. */
    private final int[] bucketStarts;

    private SuffixArray(byte[] bytes, int[] ranks, int alphabetSize) {
        this.bytes = bytes;
        this.ranks = ranks;
        length = bytes.length + ranks.length;
        order = new int[length];
        bucketStarts = new int[alphabetSize + 1];
        for (int i = 0; i < length; i++) {
            bucketStarts[symbol(i) + 1]++;
        }
        for (int symbol = 0; symbol < alphabetSize; symbol++) {
            bucketStarts[symbol + 1] += bucketStarts[symbol];
        }
    }

    /** The start of every suffix, in unsigned order; a suffix comes before those that it is a prefix of. */
    public static int[] of(byte[] bytes) {
        return bytes.length == 0 ? new int[0] : new SuffixArray(bytes, new int[0], 256).sort();
    }

    private int[] sort() {
        int[] lms = lmsPositions();
        induceLargerType(lms, true);
        induceSmallerType(true);
        int[] sorted = Arrays.copyOfRange(order, length - lms.length, length);
        int distinct = rankSubstrings(lms, sorted);
        if (distinct < lms.length) {
            gather(order, lms, 1, sorted);
            gather(lms, new SuffixArray(new byte[0], sorted, distinct).sort(), 0, sorted);
        }
        induceLargerType(sorted, false);
        induceSmallerType(false);
        return order;
    }

    private int[] lmsPositions() {
        int first = length - 1;
        // The types follow no pattern, so they are computed as 1 for S and 0 for L, without a branch.
        for (int i = length - 1, type = 0; i > 0; i--) {
            int typeBefore = (symbol(i - 1) - symbol(i) - type) >>> 31;
            order[first] = i;
            first -= type & ~typeBefore;
            type = typeBefore;
        }
        return Arrays.copyOfRange(order, first + 1, length);
    }

    /**
     * Puts the LMS suffixes at the ends of their buckets, and derives the order of the L-type suffixes from theirs. In
     * both passes an entry is complemented if the pass derives nothing from it, which spares a random read of the text.
     */
    private void induceLargerType(int[] lms, boolean listsLms) {
        Arrays.fill(order, 0);
        int[] next = bucketStarts.clone();
        for (int i = lms.length - 1; i >= 0; i--) {
            order[--next[symbol(lms[i]) + 1]] = lms[i];
        }
        next = bucketStarts.clone();
        order[next[symbol(length - 1)]++] = (length - 1) ^ (-rise(length - 1) >> 31);
        for (int i = 0; i < length; i++) {
            int start = order[i];
            order[i] = listsLms ? Math.max(0, ~start) : ~start;
            if (start > 0) {
                order[next[symbol(start - 1)]++] = (start - 1) ^ (-rise(start - 1) >> 31);
            }
        }
    }

    /** Derives the order of the S-type suffixes. It can instead list the LMS ones at the end, where the pass has been. */
    private void induceSmallerType(boolean listsLms) {
        int[] ends = Arrays.copyOfRange(bucketStarts, 1, bucketStarts.length);
        for (int i = length - 1, listed = length; i >= 0; i--) {
            int start = order[i];
            if (start > 0) {
                order[--ends[symbol(start - 1)]] = (start - 1) ^ (rise(start - 1) >> 31);
            } else if (start < 0) {
                order[listsLms ? --listed : i] = ~start;
            }
        }
    }

    /** How much larger this symbol is than the one before it; 0 for the first. */
    private int rise(int position) {
        return symbol(position) - symbol(Math.max(0, position - 1));
    }

    /**
     * Returns how many LMS substrings are distinct, and leaves the rank of each in the order at half its position. LMS
     * positions are never adjacent, so those slots differ.
     */
    private int rankSubstrings(int[] lms, int[] sorted) {
        for (int i = 0; i < lms.length; i++) {
            // Until it is ranked, a slot holds the substring's length. The last has 0, since it equals no other.
            order[lms[i] >> 1] = i + 1 < lms.length ? lms[i + 1] - lms[i] + 1 : 0;
        }
        int distinct = 0;
        for (int i = 0, lengthBefore = -1; i < sorted.length; i++) {
            int symbols = order[sorted[i] >> 1];
            distinct += symbols == lengthBefore && isSame(sorted[i - 1], sorted[i], symbols) ? 0 : 1;
            order[sorted[i] >> 1] = distinct - 1;
            lengthBefore = symbols;
        }
        return distinct;
    }

    private boolean isSame(int first, int second, int symbols) {
        int same = 0;
        while (same < symbols && symbol(first + same) == symbol(second + same)) {
            same++;
        }
        return same == symbols;
    }

    private static void gather(int[] values, int[] indexes, int indexShift, int[] result) {
        for (int i = 0; i < indexes.length; i++) {
            result[i] = values[indexes[i] >> indexShift];
        }
    }

    private int symbol(int position) {
        return ranks.length == 0 ? bytes[position] & 0xFF : ranks[position];
    }
}
