package otasim.delta.tuned.model;

import otasim.delta.decode.Arena;

/** How the block has gone lately: the contexts that several decisions share. */
public final class BlockHistory {
    /** A copy's state. While it is short and has had no miss, that is the kind of its source; then it is established. */
    static final int RECENT_SOURCE = 0;

    static final int CLOSE_SOURCE = 1;
    static final int DISTANT_SOURCE = 2;
    static final int ESTABLISHED = 3;

    private static final int SHORT_COPY_BYTES = 32;

    private byte copyState;
    private int copyBytes;
    private int run;
    private int lastRun;
    private int misses;
    private int literals;

    public BlockHistory(Arena arena) {
        arena.scalars("history", BlockHistory.class);
    }

    public void reset() {
        beginCopy(RECENT_SOURCE);
        lastRun = 0;
    }

    /** How many bytes in a row were as predicted. */
    public int run() {
        return run;
    }

    public void addHits(int bytes) {
        run += bytes;
        copyBytes += bytes;
        misses = bytes < Integer.SIZE ? misses << bytes : 0;
        copyState = copyBytes < SHORT_COPY_BYTES ? copyState : ESTABLISHED;
    }

    public void addMiss() {
        lastRun = run > 0 ? run : lastRun;
        run = 0;
        copyBytes++;
        misses = misses << 1 | 1;
        copyState = ESTABLISHED;
    }

    public void addLiteral() {
        literals++;
    }

    void beginCopy(int firstState) {
        copyState = (byte) firstState;
        copyBytes = 0;
        run = 0;
        misses = 0;
        literals = 0;
    }

    /** The run before the last miss that had one. */
    int lastRun() {
        return lastRun;
    }

    int copyState() {
        return copyState;
    }

    int copyBytes() {
        return copyBytes;
    }

    /** Whether the run is as long as the last one was, as in a table whose records change alike. */
    boolean repeatsRun() {
        return run == lastRun;
    }

    /** One bit for each of the copy's last 32 bytes, the latest lowest. */
    int misses() {
        return misses;
    }

    /** Since the last copy. */
    int literals() {
        return literals;
    }

    /** 0, 1, 2, 3, then two classes for each power of two, up to 11 for 48 or more. */
    static int classOf(int count) {
        int shift = NumberModel.lengthOf(count) - 2;
        return count < 4 ? count : Math.min(11, 2 * shift + (count >> shift));
    }
}
