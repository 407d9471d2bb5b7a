package otasim.delta.prefix;

import otasim.delta.decode.DecoderContext;
import otasim.delta.decode.Operation;
import otasim.delta.decode.PatchException;
import otasim.delta.decode.PatchInput;
import otasim.delta.decode.Work;

/** The ECU's counterpart of {@link BitWriter}. It holds one byte, and counts each field and each bit of a code. */
public final class BitReader {
    private final PatchInput input;
    private final Work work;
    private byte held;
    private byte heldBits;

    public BitReader(DecoderContext context) {
        context.arena().scalars("bit reader", BitReader.class);
        input = context.input();
        work = context.work();
    }

    /** Reads a field of 0 to 31 bits. */
    public int read(int bits) {
        work.add(Operation.BIT_FIELD, bits == 0 ? 0 : 1);
        int value = 0;
        for (int left = bits; left > 0; ) {
            refill();
            int taken = Math.min(left, heldBits);
            heldBits = (byte) (heldBits - taken);
            value = value << taken | ((held >> heldBits) & ((1 << taken) - 1));
            left -= taken;
        }
        return value;
    }

    /** The same as a field of one bit, but quicker on the host. */
    public int readBit() {
        work.add(Operation.BIT_FIELD, 1);
        refill();
        return held >> --heldBits & 1;
    }

    /**
     * Reads a canonical code bit by bit, which needs no decoding table, and returns its rank among all codes.
     *
     * @param codesOfLength how many codes have 1 bit, 2 bits, and so on
     */
    public int readRank(short[] codesOfLength) {
        int shorterCodes = 0;
        int beyondShorter = 0;
        for (short count : codesOfLength) {
            beyondShorter = beyondShorter << 1 | readBit();
            if (beyondShorter < count) {
                return shorterCodes + beyondShorter;
            }
            beyondShorter -= count;
            shorterCodes += count;
        }
        throw PatchException.damaged("it holds a code that its table lacks");
    }

    public void alignToByte() {
        heldBits = 0;
    }

    private void refill() {
        if (heldBits == 0) {
            held = (byte) input.next();
            heldBits = Byte.SIZE;
        }
    }
}
