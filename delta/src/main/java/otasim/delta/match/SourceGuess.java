package otasim.delta.match;

/** Suggests where the next copy will read, from what is known about how the image has moved. */
public interface SourceGuess {
    /** Knows of no move. */
    SourceGuess IN_PLACE = new SourceGuess() {};

    /** The source in the old image for this position of the new one. */
    default int sourceAt(int position) {
        return Source.IN_PLACE;
    }

    /** The source to go on with when a copy from the old image has ended at this position. */
    default int sourceAfter(int source, int position) {
        return Source.IN_PLACE;
    }
}
