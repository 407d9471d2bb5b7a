package otasim.delta.bytes;

import java.io.ByteArrayOutputStream;
import java.util.function.IntSupplier;
import otasim.delta.decode.PatchException;

/** The integer encodings of the patch format. Readers take their bytes from a supplier of 0 to 255. */
public final class Fields {
    public static final int MAX_VARINT_BYTES = 4;

    private Fields() {}

    /** Seven bits a byte, lowest first; the top bit says that more follow. At most 28 bits. */
    public static void writeVarint(ByteArrayOutputStream out, int value) {
        int rest = value;
        for (; rest >= 0x80; rest >>>= 7) {
            out.write(rest | 0x80);
        }
        out.write(rest);
    }

    public static int readVarint(IntSupplier in) {
        int value = 0;
        for (int i = 0; i < MAX_VARINT_BYTES; i++) {
            int next = in.getAsInt();
            value |= (next & 0x7F) << (7 * i);
            if (next < 0x80) {
                return value;
            }
        }
        throw PatchException.damaged("a number is longer than 4 bytes");
    }

    public static void writeInt(ByteArrayOutputStream out, int value) {
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            out.write(value >>> shift);
        }
    }

    public static int readInt(IntSupplier in) {
        int value = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            value |= in.getAsInt() << shift;
        }
        return value;
    }
}
