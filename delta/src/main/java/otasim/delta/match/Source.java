package otasim.delta.match;

/** Where a copy reads, packed into an int: its offset from the byte that it produces, and which image it reads. */
public final class Source {
    /** The same place in the old image. */
    public static final int IN_PLACE = 0;

    private Source() {}

    public static int of(int offset, boolean isNew) {
        return offset << 1 | (isNew ? 1 : 0);
    }

    public static int offset(int source) {
        return source >> 1;
    }

    public static boolean isNew(int source) {
        return (source & 1) != 0;
    }
}
