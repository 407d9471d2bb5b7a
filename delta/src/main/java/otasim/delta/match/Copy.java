package otasim.delta.match;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Bytes {@code start} to {@code end} of the new image are predicted, not always rightly, from a packed {@link Source}. */
public record Copy(int start, int end, int source) {
    /** Of copies in ascending order, the parts that lie between two positions. */
    public static List<Copy> within(List<Copy> copies, int start, int end) {
        int found = Collections.binarySearch(copies, new Copy(0, start, 0), Comparator.comparingInt(Copy::end));
        return copies.subList(found < 0 ? -found - 1 : found + 1, copies.size()).stream()
                .takeWhile(copy -> copy.start < end)
                .map(copy -> new Copy(Math.max(start, copy.start), Math.min(end, copy.end), copy.source))
                .toList();
    }

    public int length() {
        return end - start;
    }

    /** From a byte's place in the new image to its place in the image that is read. */
    public int offset() {
        return Source.offset(source);
    }
}
