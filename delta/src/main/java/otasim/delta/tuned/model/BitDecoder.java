package otasim.delta.tuned.model;

import otasim.delta.bytes.RangeEncoder;
import otasim.delta.decode.Arena;
import otasim.delta.decode.PatchInput;

/** Reads range-coded bits from a section of the patch. */
public final class BitDecoder implements BitCoder {
    private final PatchInput input;
    private int range;
    private int code;

    public BitDecoder(Arena arena, PatchInput input) {
        arena.scalars("range decoder", BitDecoder.class);
        this.input = input;
    }

    public void begin() {
        range = -1;
        for (int i = 0; i < Integer.BYTES; i++) {
            code = code << Byte.SIZE | input.next();
        }
    }

    @Override
    public int code(int ignored, int ones) {
        int bound = (range >>> PROBABILITY_BITS) * ones;
        int bit = Integer.compareUnsigned(code, bound) < 0 ? 1 : 0;
        if (bit == 1) {
            range = bound;
        } else {
            code -= bound;
            range -= bound;
        }
        while (Integer.compareUnsigned(range, RangeEncoder.MIN_RANGE) < 0) {
            code = code << Byte.SIZE | input.next();
            range <<= Byte.SIZE;
        }
        return bit;
    }
}
