package otasim.sim.yaml;

import otasim.delta.InvalidInputException;

/** A line of a file, counted from 1. */
public record Location(String file, int line) {
    public InvalidInputException mistake(String causeAndFix) {
        return new InvalidInputException(this + ": " + causeAndFix);
    }

    @Override
    public String toString() {
        return file + ":" + line;
    }
}
