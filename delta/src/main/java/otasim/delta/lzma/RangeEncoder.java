package otasim.delta.lzma;

import java.util.Arrays;

/** A binary range coder with adaptive probabilities. */
final class RangeEncoder implements BitSink {
    private final short[] probabilities;
    private byte[] bytes = new byte[256];
    private int length;
    private long low;
    private long range = 0xFFFF_FFFFL;

    RangeEncoder(short[] probabilities) {
        this.probabilities = probabilities;
    }

    @Override
    public void decide(int index, int bit) {
        narrow((range >>> Model.PROBABILITY_BITS) * probabilities[index], bit);
        probabilities[index] = Model.adapt(probabilities[index], bit);
    }

    @Override
    public void even(int bit) {
        narrow(range >>> 1, bit);
    }

    /** Ends on the value with the most trailing zeros, and drops them: a decoder reads zeros past the end. */
    byte[] finish() {
        long toWord = -low & 0xFFFF_FFFFL;
        raise(toWord < range ? toWord : -low & (Model.MIN_RANGE - 1));
        shiftOut();
        while (length > 0 && bytes[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(bytes, length);
    }

    private void narrow(long bound, int bit) {
        raise(bound & -bit);
        range = bound + ((range - 2 * bound) & -bit);
        while (range < Model.MIN_RANGE) {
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
