package otasim.delta.tuned.relocation;

import otasim.delta.codec.DiffHints.InstructionSet;
import otasim.delta.tuned.isa.Form;

/**
 * How an image refers to addresses.
 *
 * @param linkAddress the address of the image's first byte, a multiple of 4
 * @param halfwordPointers whether pointers are aligned to 2 bytes instead of 4
 */
public record Architecture(InstructionSet cpu, int linkAddress, boolean bigEndian, boolean halfwordPointers) {
    public static final Architecture UNKNOWN = new Architecture(InstructionSet.NONE, 0, false, false);

    public Architecture linkedAt(int address) {
        return new Architecture(cpu, address, bigEndian, halfwordPointers);
    }

    /** The address in a pointer whose first byte is in the word's lowest bits. */
    int ordered(int word) {
        return bigEndian ? Integer.reverseBytes(word) : word;
    }

    Form pointerForm() {
        return bigEndian ? Form.BIG_ENDIAN_POINTER : Form.LITTLE_ENDIAN_POINTER;
    }
}
