package otasim.delta.patch;

import java.io.ByteArrayOutputStream;
import java.util.function.IntSupplier;
import otasim.delta.bytes.Fields;
import otasim.delta.layout.Extents;
import otasim.delta.layout.Extents.Extent;

/** A block that is stored without its gaps: the length of a gap, that of the bytes after it, those bytes, and so on. */
public final class SparseBlock {
    private byte erasedValue;
    private int gapBytesLeft;
    private int dataBytesLeft;

    /** {@code data} are the offsets to send, of the block that starts at {@code start} in {@code flat}. */
    static byte[] encode(byte[] flat, int start, Extents data) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int position = start;
        for (Extent part : data.list()) {
            Fields.writeVarint(out, part.start() - position);
            Fields.writeVarint(out, part.bytes());
            out.write(flat, part.start(), part.bytes());
            position = part.end();
        }
        return out.toByteArray();
    }

    public void begin(int erased) {
        erasedValue = (byte) erased;
        gapBytesLeft = 0;
        dataBytesLeft = 0;
    }

    /** The block's next byte. Two lengths of 0, as past the payload's end, make all the rest a gap. */
    public int next(IntSupplier in) {
        if (gapBytesLeft == 0 && dataBytesLeft == 0) {
            gapBytesLeft = Fields.readVarint(in);
            dataBytesLeft = Fields.readVarint(in);
            gapBytesLeft = gapBytesLeft + dataBytesLeft == 0 ? Integer.MAX_VALUE : gapBytesLeft;
        }
        if (gapBytesLeft > 0) {
            gapBytesLeft--;
            return erasedValue;
        }
        dataBytesLeft--;
        return in.getAsInt();
    }
}
