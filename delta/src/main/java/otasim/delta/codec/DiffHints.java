package otasim.delta.codec;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What a user may know about the firmware. A method works out for itself whatever is absent.
 *
 * @param linkAddress the address at which the image's first byte runs
 * @param recordBytes the length of a table's records
 * @param patternCount how many instruction sequences to substitute
 */
public record DiffHints(
        OptionalLong linkAddress,
        Optional<InstructionSet> instructionSet,
        OptionalInt recordBytes,
        OptionalInt patternCount) {
    public static final DiffHints NONE =
            new DiffHints(OptionalLong.empty(), Optional.empty(), OptionalInt.empty(), OptionalInt.empty());

    /** The CPUs whose calls can be predicted. */
    public enum InstructionSet {
        NONE,
        V850,
        THUMB,
        A32,
        RISCV,
        XTENSA
    }
}
