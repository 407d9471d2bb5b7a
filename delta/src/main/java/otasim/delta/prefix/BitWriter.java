package otasim.delta.prefix;

import java.util.Arrays;

/** Packs fields into bytes, highest bit first. */
public final class BitWriter {
    private byte[] bytes = new byte[256];
    private int length;
    private long pending;
    private int pendingBits;

    /** Appends the lowest {@code bits} bits, 0 to 32. */
    public void write(int value, int bits) {
        pending = pending << bits | (value & ((1L << bits) - 1));
        for (pendingBits += bits; pendingBits >= Byte.SIZE; pendingBits -= Byte.SIZE) {
            if (length == bytes.length) {
                bytes = Arrays.copyOf(bytes, 2 * length);
            }
            bytes[length++] = (byte) (pending >>> (pendingBits - Byte.SIZE));
        }
    }

    /** Fills the last byte with zeros. */
    public void alignToByte() {
        write(0, -pendingBits & 7);
    }

    public byte[] toBytes() {
        alignToByte();
        return Arrays.copyOf(bytes, length);
    }
}
