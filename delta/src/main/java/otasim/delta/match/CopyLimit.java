package otasim.delta.match;

/** What the copies of one stretch of the new image may read. */
@FunctionalInterface
public interface CopyLimit {
    /** Where a copy from {@code source} that starts at {@code position} must end; at or before its start if it is barred. */
    int end(int source, int position);
}
