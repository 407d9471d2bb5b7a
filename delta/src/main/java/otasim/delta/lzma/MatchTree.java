package otasim.delta.lzma;

import java.util.Arrays;
import otasim.delta.bytes.Words;

/**
 * Finds the window's matches for each position in turn. Positions that share two bytes form a binary search tree with the
 * newest at the root, so that a descent meets ever longer matches at ever greater distances.
 */
final class MatchTree {
    private static final int MAX_DEPTH = 48;
    private static final int SLOT_MASK = 2 * Model.WINDOW_BYTES - 1;
    private static final int ROOT_BITS = 13;
    private static final int NONE = -Model.WINDOW_BYTES - 1;

    private final byte[] data;
    private final int longestBytes;
    private final int[] roots = new int[1 << ROOT_BITS];
    /** For each position, its smaller subtree and then its larger. */
    private final int[] children = new int[2 * (SLOT_MASK + 1)];

    private final int[] lengths = new int[MAX_DEPTH];
    private final int[] distances = new int[MAX_DEPTH];
    private int count;
    private int nextPosition;

    MatchTree(byte[] data, int longestBytes) {
        this.data = data;
        this.longestBytes = longestBytes;
        Arrays.fill(roots, NONE);
    }

    /** Moves forward to this position, and returns how many matches it has; they are in order of length. */
    int findAt(int position) {
        if (nextPosition < position - Model.WINDOW_BYTES) {
            nextPosition = position - Model.WINDOW_BYTES;
            count = 0;
        }
        while (nextPosition <= position) {
            insert(nextPosition++);
        }
        return count;
    }

    int length(int match) {
        return lengths[match];
    }

    int distance(int match) {
        return distances[match];
    }

    /** How many bytes, up to {@code maxBytes}, repeat those at this distance. */
    static int repeatedBytes(byte[] data, int position, int distance, int maxBytes) {
        int bytes = 0;
        for (; bytes + Long.BYTES <= maxBytes; bytes += Long.BYTES) {
            long differing = Words.longAt(data, position + bytes) ^ Words.longAt(data, position + bytes - distance);
            if (differing != 0) {
                return bytes + Long.numberOfTrailingZeros(differing) / Byte.SIZE;
            }
        }
        while (bytes < maxBytes && data[position + bytes] == data[position + bytes - distance]) {
            bytes++;
        }
        return bytes;
    }

    private void insert(int position) {
        // The longest match of the position before goes on here, and need not be compared again.
        int lastDistance = count == 0 ? 0 : distances[count - 1];
        int lastBytes = count == 0 ? 0 : lengths[count - 1];
        count = 0;
        int maxBytes = Math.min(longestBytes, data.length - position);
        if (maxBytes < Model.MIN_MATCH_BYTES) {
            return;
        }
        int root = ((data[position] << Byte.SIZE | (data[position + 1] & 0xFF)) * 0x9E3779B1) >>> -ROOT_BITS;
        int candidate = roots[root];
        roots[root] = position;
        int smallerLink = 2 * (position & SLOT_MASK);
        int largerLink = smallerLink + 1;
        // Every candidate sorts between the last smaller and the last larger one, so it shares what both do.
        int smallerBytes = 0;
        int largerBytes = 0;
        for (int depth = 0; depth < MAX_DEPTH && position - candidate <= Model.WINDOW_BYTES; depth++) {
            int bytes = position - candidate == lastDistance ? lastBytes - 1 : Math.min(smallerBytes, largerBytes);
            bytes += repeatedBytes(data, position + bytes, position - candidate, maxBytes - bytes);
            if (bytes > (count == 0 ? 1 : lengths[count - 1])) {
                lengths[count] = bytes;
                distances[count++] = position - candidate;
            }
            int links = 2 * (candidate & SLOT_MASK);
            if (bytes == maxBytes) {
                children[smallerLink] = children[links];
                children[largerLink] = children[links + 1];
                return;
            }
            if (data[candidate + bytes] < data[position + bytes]) {
                children[smallerLink] = candidate;
                smallerLink = links + 1;
                smallerBytes = bytes;
                candidate = children[smallerLink];
            } else {
                children[largerLink] = candidate;
                largerLink = links;
                largerBytes = bytes;
                candidate = children[largerLink];
            }
        }
        children[smallerLink] = NONE;
        children[largerLink] = NONE;
    }
}
