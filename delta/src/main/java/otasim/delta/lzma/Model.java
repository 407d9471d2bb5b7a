package otasim.delta.lzma;

/** What both halves of the coder agree on: the limits, the packet history and where each probability lies. */
final class Model {
    static final int WINDOW_BYTES = 4_096;
    static final int MIN_MATCH_BYTES = 2;
    static final int MAX_MATCH_BYTES = 8_192;
    static final int RECENT_DISTANCES = 4;

    static final int PROBABILITY_BITS = 12;
    static final short EVEN_ODDS = 1 << (PROBABILITY_BITS - 1);
    private static final int ADAPTATION_SHIFT = 4;

    /** The kinds of packet. A state is the last two kinds. */
    static final int LITERAL = 0;

    static final int MATCH = 1;
    static final int REPEAT = 2;
    static final int SHORT_REPEAT = 3;
    private static final int STATES = 16;

    /** A number is its width, then its highest bits, then middle bits at even odds, then its lowest bits. */
    static final int WIDTH_BITS = 4;

    static final int MAX_WIDTH = 12;
    static final int HIGH_BITS = 2;
    static final int LOW_BITS = 2;
    private static final int HIGH_TREES = 1 << LOW_BITS;
    private static final int WIDTH_TREES = HIGH_TREES + (MAX_WIDTH << HIGH_BITS);
    static final int DISTANCE_CONTEXTS = 4;

    static final int IS_COPY = 0;
    static final int IS_REPEAT = IS_COPY + STATES;
    static final int IS_OLDER_THAN_FIRST = IS_REPEAT + STATES;
    static final int IS_OLDER_THAN_SECOND = IS_OLDER_THAN_FIRST + STATES;
    static final int IS_FOURTH = IS_OLDER_THAN_SECOND + STATES;
    static final int IS_LONG = IS_FOURTH + STATES;
    static final int MATCH_LENGTH = IS_LONG + STATES;
    static final int REPEAT_LENGTH = widthTree(MATCH_LENGTH, 1);
    static final int DISTANCE = widthTree(REPEAT_LENGTH, 1);
    private static final int LITERALS = widthTree(DISTANCE, DISTANCE_CONTEXTS);
    static final int PROBABILITIES = LITERALS + 2 * 256;

    private Model() {}

    static int nextState(int state, int kind) {
        return (state << 2 | kind) % STATES;
    }

    static int lastKind(int state) {
        return state & 3;
    }

    /** The probability of a 0 after this bit. */
    static short adapt(int probability, int bit) {
        // Coded bits are hard to predict, so here and in the range coder a mask stands in for a branch.
        int rise = ((1 << PROBABILITY_BITS) - probability) >> ADAPTATION_SHIFT;
        return (short) (probability + rise - ((rise + (probability >> ADAPTATION_SHIFT)) & -bit));
    }

    static int widthTree(int number, int context) {
        return number + WIDTH_TREES + (context << WIDTH_BITS);
    }

    static int highTree(int number, int width) {
        return number + HIGH_TREES + ((width - 1) << HIGH_BITS);
    }

    static int distanceContext(int matchBytes) {
        return Math.min(matchBytes - MIN_MATCH_BYTES, DISTANCE_CONTEXTS - 1);
    }

    /** Diff bytes lie among zeros and extra bytes seldom do, so the byte before tells the two apart. */
    static int literalTree(int previousByte) {
        return LITERALS + (previousByte == 0 ? 0 : 256);
    }
}
