package otasim.delta.match;

import java.util.Arrays;
import otasim.delta.decode.Arena;

/** The sources that are cheap to name: the latest few, and the anchor from which others in the old image are counted. */
public final class RecentSources {
    public static final int COUNT = 8;
    /** A copy from the old image becomes the anchor if it is this long. */
    private static final int ANCHOR_BYTES = 16;

    /** After one this long, the shift map suggests where to go on. */
    public static final int SUGGESTING_BYTES = 64;

    private final SourceGuess guess;
    private final int[] sources;
    private int anchor;

    public RecentSources(Arena arena, SourceGuess guess) {
        this(guess, arena.ints("recent sources", COUNT));
        arena.scalars("anchor", RecentSources.class);
    }

    private RecentSources(SourceGuess guess, int[] sources) {
        this.guess = guess;
        this.sources = sources;
    }

    /** The encoder's list at a block's start, outside any RAM budget. */
    static RecentSources atStart(SourceGuess guess, int blockStart) {
        RecentSources recents = new RecentSources(guess, new int[COUNT]);
        recents.reset(blockStart);
        return recents;
    }

    public void reset(int blockStart) {
        Arrays.fill(sources, Source.IN_PLACE);
        anchor = guess.sourceAt(blockStart);
        sources[0] = anchor;
    }

    RecentSources copy() {
        RecentSources copy = new RecentSources(guess, sources.clone());
        copy.anchor = anchor;
        return copy;
    }

    public int get(int rank) {
        return sources[rank];
    }

    public int anchor() {
        return anchor;
    }

    /** The offset from which a source that is not in the list is counted. */
    public int originOf(boolean isNew) {
        return isNew ? 0 : Source.offset(anchor);
    }

    /** The source's place in the list, or {@link #COUNT}. */
    public int rankOf(int source) {
        int rank = 0;
        while (rank < COUNT && sources[rank] != source) {
            rank++;
        }
        return rank;
    }

    /** Notes a copy that has ended at {@code end}. */
    public void remember(int source, int copyBytes, int end) {
        if (copyBytes >= ANCHOR_BYTES && !Source.isNew(source)) {
            anchor = source;
            if (copyBytes >= SUGGESTING_BYTES) {
                moveToFront(guess.sourceAfter(source, end));
            }
        }
        moveToFront(source);
    }

    private void moveToFront(int source) {
        System.arraycopy(sources, 0, sources, 1, Math.min(rankOf(source), COUNT - 1));
        sources[0] = source;
    }
}
