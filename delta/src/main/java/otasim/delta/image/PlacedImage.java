package otasim.delta.image;

import java.util.Arrays;
import java.util.OptionalLong;
import otasim.delta.layout.Extents;

/**
 * An image as it lies in a flash.
 *
 * @param flat from the flash's first offset to the image's last byte, gaps holding the erased value
 * @param data the offsets that the image gives a value; all others are gaps
 * @param linkAddress where {@code flat[0]} is linked to run, if the file says
 * @param format what its file was read as
 */
public record PlacedImage(byte[] flat, Extents data, OptionalLong linkAddress, ImageFormat format) {
    public static PlacedImage raw(byte[] bytes) {
        return new PlacedImage(bytes, Extents.of(0, bytes.length), OptionalLong.empty(), ImageFormat.RAW);
    }

    /** The gap before the image's first byte. */
    public int leadBytes() {
        return data.start();
    }

    /** From the first byte to the last, as a raw binary holds it. */
    public byte[] content() {
        return leadBytes() == 0 ? flat : Arrays.copyOfRange(flat, leadBytes(), flat.length);
    }

    /** The same image with a gap at these offsets. */
    public PlacedImage without(Extents dropped, int erasedValue) {
        Extents kept = data.minus(dropped);
        return kept.equals(data) ? this : with(dropped.fill(Arrays.copyOf(flat, kept.end()), 0, erasedValue), kept);
    }

    /** Other bytes, with the same origin. */
    public PlacedImage with(byte[] otherFlat, Extents otherData) {
        return new PlacedImage(otherFlat, otherData, linkAddress, format);
    }
}
