package otasim.sim.yaml;

import otasim.delta.InvalidInputException;

/** A line of a file, counted from 1. */
public record Location(String file, int line) {
    public InvalidInputException mistake(String causeAndMend) {
        return new InvalidInputException(this + ": " + causeAndMend);
    }

    @Override
    public String toString() {
        return file + ":" + line;
    }
}
