package otasim.sim.vehicle;

import java.util.OptionalLong;
import otasim.delta.InvalidInputException;

/** What is known of an update that has no firmware yet. The changed bytes default to the whole image. */
public record Sizes(long imageBytes, OptionalLong patchBytes, OptionalLong changedBytes, long decodeNanos) {
    private static final long MAX_BYTES = 1L << 32;

    public Sizes {
        if (imageBytes < 1 || imageBytes > MAX_BYTES || patchBytes.orElse(0) > MAX_BYTES) {
            throw new InvalidInputException(
                    "an image must have from 1 byte to 4 GiB, and a patch at most 4 GiB. Check the sizes");
        }
        if (changedBytes.orElse(0) > imageBytes) {
            throw new InvalidInputException(
                    "more bytes change than the image has. Give a changed size of at most " + imageBytes);
        }
    }

    public boolean describeDelta() {
        return patchBytes.isPresent() || changedBytes.isPresent() || decodeNanos > 0;
    }
}
