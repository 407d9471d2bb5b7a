package otasim.delta.tuned.isa;

/** Infineon TriCore. */
final class TriCore extends InstructionTable {
    TriCore() {
        super(
                0,
                call("[16:1] [24:17] 01101101", 0), // CALL
                call("[16:1] [24:17] 00011101", 0), // J
                upperPart("rrrr [31:16] xxxx 10010001", Form.Origin.ZERO), // MOVH.A
                lowerPart("[9:6] [15:10] [5:0] rrrr xxxx xxx11001"), // LEA, and loads and stores with a long offset
                branch("x [15:1] xxxxxxxx xxx11111", 0), // conditional jumps
                branch("[8:1] 00111100", 0)); // J, 16 bits
    }

    @Override
    public int nextState(int state, int recent, int nextAddress) {
        return nextHalfwordState(state, nextAddress, (recent >>> 16 & 1) == 1);
    }
}
