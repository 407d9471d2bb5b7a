package otasim.delta.tuned.model;

import otasim.delta.bytes.RangeEncoder;

/** Writes range-coded bits. */
public final class BitEncoder extends RangeEncoder implements BitCoder {
    @Override
    public int code(int bit, int ones) {
        narrow(ones, PROBABILITY_BITS, 1 - bit);
        return bit;
    }

    public byte[] finish() {
        return finish(1);
    }
}
