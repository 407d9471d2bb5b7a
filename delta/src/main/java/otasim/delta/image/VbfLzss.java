package otasim.delta.image;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/**
 * Unpacks VBF's compression method 1. Bits come highest first. A 1 is followed by a literal byte. A 0 is followed by a
 * 10-bit position in a 1 KiB ring, where 0 ends the data, and by 4 bits that give the length of the copy, less 2.
 */
final class VbfLzss {
    private static final int POSITION_BITS = 10;
    private static final int LENGTH_BITS = 4;
    private static final int MIN_COPY_BYTES = 2;
    private static final int RING_BYTES = 1 << POSITION_BITS;

    private final ByteBuffer packed;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final byte[] ring = new byte[RING_BYTES];
    private int bits;
    private int bitCount;

    private VbfLzss(ByteBuffer packed) {
        this.packed = packed.duplicate();
    }

    /** Stops just past {@code limitBytes}. Any bits unpack to something, so the caller must check the result. */
    static ByteBuffer unpack(ByteBuffer packed, int limitBytes) {
        VbfLzss lzss = new VbfLzss(packed);
        boolean hasMore = true;
        while (hasMore && lzss.out.size() <= limitBytes) {
            hasMore = lzss.unpackToken();
        }
        return ByteBuffer.wrap(lzss.out.toByteArray());
    }

    private boolean unpackToken() {
        if (read(1) == 1) {
            int literal = read(Byte.SIZE);
            if (literal >= 0) {
                append((byte) literal);
            }
            return literal >= 0;
        }
        int position = read(POSITION_BITS);
        int length = read(LENGTH_BITS);
        if (position <= 0 || length < 0) {
            return false;
        }
        for (int i = 0; i < length + MIN_COPY_BYTES; i++) {
            append(ring[(position + i) % RING_BYTES]);
        }
        return true;
    }

    /** The first byte goes to position 1. */
    private void append(byte value) {
        out.write(value);
        ring[out.size() % RING_BYTES] = value;
    }

    /** Returns -1 at the end. */
    private int read(int count) {
        for (; bitCount < count; bitCount += Byte.SIZE) {
            if (!packed.hasRemaining()) {
                return -1;
            }
            bits = bits << Byte.SIZE | (packed.get() & 0xFF);
        }
        bitCount -= count;
        return bits >> bitCount & ((1 << count) - 1);
    }
}
