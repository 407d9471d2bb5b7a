package otasim.delta.match;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import otasim.delta.bytes.Words;

/** Finds the longest exact match that lies wholly within the first bytes of a text. */
final class ExactIndex {
    /** Shorter matches need not be found. */
    static final int MIN_BYTES = Long.BYTES;

    record Match(int offset, int bytes) {
        static final Match NONE = new Match(0, 0);
    }

    private static final int FAN_OUT = 32;
    private static final int FIRST_SPAN_BYTES = 256;

    private final byte[] text;
    /** Level 0 is the suffix array; each further level holds the lowest offset in each group of the one before. */
    private final List<int[]> levels = new ArrayList<>();
    /** A Bloom filter of the text's 8-byte strings, which spares unrelated data the binary search. */
    private final long[] filter;

    ExactIndex(byte[] text) {
        this.text = text;
        int[] level = SuffixArray.of(text);
        levels.add(level);
        while (level.length > FAN_OUT) {
            level = groupMinimums(level);
            levels.add(level);
        }
        filter = new long[text.length / 4 + 1];
        for (int i = 0; i + MIN_BYTES <= text.length; i++) {
            long hash = hash(text, i);
            filter[filterSlot(hash)] |= filterBits(hash);
        }
    }

    Match longest(byte[] query, int from, int limitBytes) {
        if (from + MIN_BYTES > query.length) {
            return Match.NONE;
        }
        long hash = hash(query, from);
        if ((~filter[filterSlot(hash)] & filterBits(hash)) != 0) {
            return Match.NONE;
        }
        // A long match may lie wholly above the limit, so more of the query is compared only once less of it is found.
        for (int spanBytes = FIRST_SPAN_BYTES; ; spanBytes *= 8) {
            Match best = longestWithin(query, from, from + Math.min(spanBytes, query.length - from), limitBytes);
            if (best.bytes() < spanBytes) {
                return best;
            }
        }
    }

    private Match longestWithin(byte[] query, int from, int to, int limitBytes) {
        int rank = rankOf(query, from, to);
        Match best = Match.NONE;
        for (int direction = -1; direction <= 1; direction += 2) {
            // In a long run the nearest suffix starts just below the limit and is cut short, so look further back too.
            int below = limitBytes;
            for (int attempt = 0; attempt < 2; attempt++) {
                int offset = nearestOffsetBelow(below, direction < 0 ? rank - 1 : rank, direction);
                int shared = offset < 0 ? 0 : sharedBytes(offset, query, from, to);
                int usable = Math.min(shared, limitBytes - offset);
                if (usable > best.bytes()) {
                    best = new Match(offset, usable);
                }
                if (usable == shared) {
                    break;
                }
                below = Math.max(1, limitBytes - shared + 1);
            }
        }
        return best;
    }

    /** How many suffixes sort before the query. */
    private int rankOf(byte[] query, int from, int to) {
        int[] suffixes = levels.get(0);
        int low = 0;
        int high = suffixes.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Arrays.compareUnsigned(text, suffixes[middle], text.length, query, from, to) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The first suffix from this rank on, in this direction, that starts below the bound; -1 if there is none. */
    private int nearestOffsetBelow(int bound, int rank, int direction) {
        int found = nearestIndex(0, bound, rank, direction);
        return found < 0 ? -1 : levels.get(0)[found];
    }

    private int nearestIndex(int depth, int bound, int start, int direction) {
        int[] level = levels.get(depth);
        int group = start / FAN_OUT;
        int index = start;
        while (index >= 0 && index < level.length) {
            if (index / FAN_OUT != group) {
                group = nearestIndex(depth + 1, bound, index / FAN_OUT, direction);
                if (group < 0) {
                    return -1;
                }
                index = direction > 0 ? group * FAN_OUT : Math.min(level.length, (group + 1) * FAN_OUT) - 1;
            }
            if (level[index] < bound) {
                return index;
            }
            index += direction;
        }
        return -1;
    }

    private int sharedBytes(int offset, byte[] query, int from, int to) {
        int mismatch = Arrays.mismatch(text, offset, text.length, query, from, to);
        return mismatch < 0 ? to - from : mismatch;
    }

    private static int[] groupMinimums(int[] level) {
        int[] minimums = new int[(level.length + FAN_OUT - 1) / FAN_OUT];
        Arrays.fill(minimums, Integer.MAX_VALUE);
        for (int i = 0; i < level.length; i++) {
            minimums[i / FAN_OUT] = Math.min(minimums[i / FAN_OUT], level[i]);
        }
        return minimums;
    }

    private static long hash(byte[] bytes, int offset) {
        long mixed = Words.longAt(bytes, offset) * 0x9E3779B97F4A7C15L;
        return (mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L;
    }

    private int filterSlot(long hash) {
        return (int) (((hash >>> 32) * filter.length) >>> 32);
    }

    private static long filterBits(long hash) {
        return 1L << (hash >>> 14) | 1L << (hash >>> 20) | 1L << (hash >>> 26);
    }
}
