package otasim.delta.patch;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.IntSupplier;
import otasim.delta.bytes.Fields;
import otasim.delta.decode.PatchException;
import otasim.delta.decode.PatchInput;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;

/**
 * The fixed fields that open a patch.
 *
 * @param oldImage {@link ImageId#EMPTY} when the patch needs no installed image
 * @param leadBytes how much of the new image is only the erased gap before its first address
 * @param bodyCrc covers all block records, so that the header's own CRC identifies the whole patch
 */
public record PatchHeader(
        Method method,
        ImageId oldImage,
        ImageId newImage,
        int leadBytes,
        int blockCount,
        int bodyCrc,
        int parameterBytes) {
    public static final int VERSION = 1;
    /** While its last byte is missing, the receive buffer still has room for a chunk. */
    static final int MAX_BYTES = PatchInput.STEP_BYTES + 1;

    static final int MAX_PARAMETER_BYTES = 16_383;
    private static final int MAGIC = 'O' | 'T' << 8 | 'D' << 16;

    /** Whether the bytes claim to be a patch, of any version. */
    public static boolean startsPatch(byte[] bytes) {
        return bytes.length >= 3 && ((bytes[0] & 0xFF) | (bytes[1] & 0xFF) << 8 | (bytes[2] & 0xFF) << 16) == MAGIC;
    }

    static PatchHeader read(IntSupplier in) {
        int opening = Fields.readInt(in);
        if ((opening & 0xFFFFFF) != MAGIC) {
            throw new PatchException(
                    PatchException.Kind.UNSUPPORTED, "this is not a patch. Make one with `otasim diff`");
        }
        if (opening >>> 24 != VERSION) {
            throw unsupported("format version " + (opening >>> 24));
        }
        int methodId = in.getAsInt();
        Method method = Method.withId(methodId).orElseThrow(() -> unsupported("method " + methodId));
        ImageId oldImage = new ImageId(Fields.readVarint(in), Fields.readInt(in));
        ImageId newImage = new ImageId(Fields.readVarint(in), Fields.readInt(in));
        PatchHeader header = new PatchHeader(
                method,
                oldImage,
                newImage,
                Fields.readVarint(in),
                Fields.readVarint(in),
                Fields.readInt(in),
                Fields.readVarint(in));
        if (header.leadBytes >= newImage.bytes()
                || header.blockCount > BlockLayout.MAX_BLOCKS
                || header.parameterBytes > MAX_PARAMETER_BYTES) {
            throw PatchException.damaged("its header holds impossible sizes");
        }
        return header;
    }

    void write(ByteArrayOutputStream out) {
        Fields.writeInt(out, MAGIC | VERSION << 24);
        out.write(method.id());
        for (ImageId image : List.of(oldImage, newImage)) {
            Fields.writeVarint(out, image.bytes());
            Fields.writeInt(out, image.hash());
        }
        Fields.writeVarint(out, leadBytes);
        Fields.writeVarint(out, blockCount);
        Fields.writeInt(out, bodyCrc);
        Fields.writeVarint(out, parameterBytes);
    }

    /** How much flash the two images cover together. */
    public int spanBytes() {
        return Math.max(oldImage.bytes(), newImage.bytes());
    }

    private static PatchException unsupported(String what) {
        return new PatchException(
                PatchException.Kind.UNSUPPORTED,
                "the patch has " + what
                        + ", which this otasim does not know. Use a newer otasim, or make the patch again");
    }
}
