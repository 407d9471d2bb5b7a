package otasim.delta.bytes;

import java.util.Arrays;

/** A binary range coder. A model extends it, and says for each decision how the range is divided. */
public abstract class RangeEncoder {
    /** The coder moves on by a byte when its range falls below this. */
    public static final int MIN_RANGE = 1 << 24;

    private byte[] bytes = new byte[256];
    private int length;
    private long low;
    private long range = 0xFFFF_FFFFL;

    /**
     * Ends on the value with the most trailing zeros, counted in steps of {@code stepBits}, and drops the bytes that are
     * zero: a decoder reads zeros past the end.
     */
    public final byte[] finish(int stepBits) {
        long mask = 0xFFFF_FFFFL;
        while ((-low & mask) >= range) {
            mask >>>= stepBits;
        }
        raise(-low & mask);
        for (int i = 0; i < Integer.BYTES; i++) {
            shiftOut();
        }
        while (length > 0 && bytes[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(bytes, length);
    }

    /** Keeps the lower (0) or the upper (1) part of the range. The lower has {@code share} of 2^{@code shareBits}. */
    protected final void narrow(int share, int shareBits, int part) {
        long bound = (range >>> shareBits) * share;
        raise(bound & -part);
        range = bound + ((range - 2 * bound) & -part);
        while (range < MIN_RANGE) {
            shiftOut();
            range <<= Byte.SIZE;
        }
    }

    private void raise(long amount) {
        low += amount;
        if (low > 0xFFFF_FFFFL) {
            low &= 0xFFFF_FFFFL;
            int carryAt = length - 1;
            while (++bytes[carryAt] == 0) {
                carryAt--;
            }
        }
    }

    private void shiftOut() {
        if (length == bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * length);
        }
        bytes[length++] = (byte) (low >>> 24);
        low = (low << Byte.SIZE) & 0xFFFF_FFFFL;
    }
}
