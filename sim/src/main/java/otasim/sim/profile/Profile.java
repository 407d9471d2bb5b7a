package otasim.sim.profile;

import java.nio.file.Path;
import java.util.List;

/**
 * A profile, and where it came from.
 *
 * @param reference the name or path by which it was asked for
 * @param files the user's files among it and those that it extends
 * @param sources every value that it uses, inherited ones too, with its origin
 */
public record Profile<T>(T value, String reference, List<Path> files, List<Provenance> sources) {
    /** A variation of it, such as its worst case. */
    public Profile<T> with(T other) {
        return new Profile<>(other, reference, files, sources);
    }
}
