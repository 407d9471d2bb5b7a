package otasim.workbench.cli;

import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.sim.vehicle.Sizes;
import picocli.CommandLine.Option;

/** The sizes from which the closed formula estimates an update that has no firmware yet. */
final class FormulaOptions {
    @Option(
            names = "--image-size",
            paramLabel = "SIZE",
            converter = Converters.Bytes.class,
            description = "Use the formula, for an image of this size, such as 2MiB.")
    private @Nullable Long imageBytes;

    @Option(
            names = "--patch-size",
            paramLabel = "SIZE",
            converter = Converters.Bytes.class,
            description = "For the formula: the delta's size. Default: the changed size.")
    private @Nullable Long patchBytes;

    @Option(
            names = "--changed-size",
            paramLabel = "SIZE",
            converter = Converters.Bytes.class,
            description = "For the formula: how much flash is rewritten. Default: the whole image.")
    private @Nullable Long changedBytes;

    @Option(
            names = "--decode-time",
            paramLabel = "TIME",
            converter = Converters.Nanos.class,
            description = "For the formula: the time to decode, such as 2.1s. Default: none.")
    private @Nullable Long decodeNanos;

    Optional<Sizes> sizes() {
        if (imageBytes == null && (patchBytes != null || changedBytes != null || decodeNanos != null)) {
            throw new InvalidInputException("the formula needs the image's size too. Add --image-size");
        }
        return Optional.ofNullable(imageBytes)
                .map(bytes -> new Sizes(
                        bytes,
                        optional(patchBytes),
                        optional(changedBytes),
                        optional(decodeNanos).orElse(0)));
    }

    private static OptionalLong optional(@Nullable Long value) {
        return value == null ? OptionalLong.empty() : OptionalLong.of(value);
    }
}
