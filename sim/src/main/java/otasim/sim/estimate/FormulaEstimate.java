package otasim.sim.estimate;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.sim.rig.Setup;

/** The formula for a full image and, if a patch size is known, for a delta. */
public record FormulaEstimate(Setup setup, long imageBytes, Row full, Optional<Row> delta) {
    /** One kind of update, with typical and with worst-case flash times. */
    public record Row(String label, long sentBytes, Formula typical, Formula worstCase) {}

    /** What is known of an update that has no firmware yet. The changed bytes default to the whole image. */
    public record Sizes(long imageBytes, OptionalLong patchBytes, OptionalLong changedBytes, long decodeNanos) {
        public Sizes {
            if (imageBytes < 1 || imageBytes > Formula.MAX_BYTES || patchBytes.orElse(0) > Formula.MAX_BYTES) {
                throw new InvalidInputException(
                        "an image must have from 1 byte to 4 GiB, and a patch at most 4 GiB. Check the sizes");
            }
            if (changedBytes.orElse(0) > imageBytes) {
                throw new InvalidInputException(
                        "more bytes change than the image has. Give a changed size of at most " + imageBytes);
            }
        }

        boolean describeDelta() {
            return patchBytes.isPresent() || changedBytes.isPresent() || decodeNanos > 0;
        }
    }

    public static FormulaEstimate of(Setup setup, Sizes sizes) {
        long changedBytes = sizes.changedBytes().orElse(sizes.imageBytes());
        Optional<Row> delta = sizes.describeDelta()
                ? Optional.of(
                        row("delta", setup, sizes.patchBytes().orElse(changedBytes), changedBytes, sizes.decodeNanos()))
                : Optional.empty();
        return new FormulaEstimate(
                setup, sizes.imageBytes(), row("full", setup, sizes.imageBytes(), sizes.imageBytes(), 0), delta);
    }

    public List<Row> rows() {
        return Stream.concat(Stream.of(full), delta.stream()).toList();
    }

    /** The delta if there is one. */
    public Row chosen() {
        return delta.orElse(full);
    }

    private static Row row(String label, Setup setup, long sentBytes, long changedBytes, long decodeNanos) {
        return new Row(
                label,
                sentBytes,
                Formula.of(setup.ecu(), setup.link(), sentBytes, changedBytes, decodeNanos),
                Formula.of(setup.ecu().worstCase(), setup.link(), sentBytes, changedBytes, decodeNanos));
    }
}
