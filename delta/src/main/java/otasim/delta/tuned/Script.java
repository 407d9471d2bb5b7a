package otasim.delta.tuned;

import otasim.delta.match.Source;

/** What the encoder knows about a block, by offset in the new image. The decoder's answers are never used. */
interface Script {
    Script UNKNOWN = new Script() {};

    default int byteAt(int position) {
        return 0;
    }

    default boolean startsCopy(int position) {
        return false;
    }

    /** Moves on to the next copy, and returns its source. */
    default int beginCopy() {
        return Source.IN_PLACE;
    }

    default int copyEnd() {
        return 0;
    }

    /** Whether the current copy covers these bytes and predicts them all. */
    default boolean isClean(int position, int bytes) {
        return false;
    }

    /** Up to four bytes, the first in the lowest bits. */
    default int wordAt(int position, int bytes) {
        int word = 0;
        for (int i = 0; i < bytes; i++) {
            word |= byteAt(position + i) << (Byte.SIZE * i);
        }
        return word;
    }
}
