package otasim.delta.lzma;

import java.util.Arrays;
import java.util.function.IntSupplier;
import otasim.delta.bytes.RangeEncoder;
import otasim.delta.decode.Arena;
import otasim.delta.decode.Operation;
import otasim.delta.decode.Work;

/** The counterpart of {@link RangeEncoder}. Its two registers are unsigned. */
final class RangeDecoder {
    private final short[] probabilities;
    private final IntSupplier input;
    private final Work work;
    private int range;
    private int code;

    RangeDecoder(Arena arena, IntSupplier input, Work work) {
        arena.scalars("range decoder", RangeDecoder.class);
        probabilities = arena.shorts("probabilities", Model.PROBABILITIES);
        this.input = input;
        this.work = work;
    }

    void begin() {
        Arrays.fill(probabilities, Model.EVEN_ODDS);
        work.add(Operation.TABLE_RESET, probabilities.length);
        range = -1;
        for (int i = 0; i < Integer.BYTES; i++) {
            code = code << Byte.SIZE | input.getAsInt();
        }
    }

    int decide(int index) {
        int probability = probabilities[index];
        int bit = narrow((range >>> Model.PROBABILITY_BITS) * probability);
        probabilities[index] = Model.adapt(probability, bit);
        return bit;
    }

    int even() {
        return narrow(range >>> 1);
    }

    /** A value of this many bits, highest first, each under the probability for the bits before it. */
    int tree(int root, int bits) {
        int node = 1;
        for (int i = 0; i < bits; i++) {
            node = node << 1 | decide(root + node);
        }
        return node - (1 << bits);
    }

    private int narrow(int bound) {
        work.add(Operation.BINARY_DECISION, 1);
        int bit = 1 - (int) ((Integer.toUnsignedLong(code) - Integer.toUnsignedLong(bound)) >>> 63);
        code -= bound & -bit;
        range = bound + ((range - 2 * bound) & -bit);
        while ((range & -RangeEncoder.MIN_RANGE) == 0) {
            range <<= Byte.SIZE;
            code = code << Byte.SIZE | input.getAsInt();
        }
        return bit;
    }
}
