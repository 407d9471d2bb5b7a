package otasim.delta.tuned.isa;

/** Renesas V850 and RH850. */
final class Renesas850 extends InstructionTable {
    private static final int MOV_IMM32 = 0x0620;
    private static final int JARL_LP = 0xFF80;
    private static final int SAVE_LP = 0xFF63;
    private static final int LOAD_LP = 0xFF23;
    private static final int PREPARE = 0x0780;
    private static final int DISPOSE = 0x0640;

    Renesas850() {
        super(
                0,
                call("[15:1] 0 xxxxx 11110 [21:16]", 0), // JARL, JR
                upperPart("[31:16] rrrrr 110010 00000", Form.Origin.ZERO), // MOVHI
                smallData("[15:0] xxxxx 11xxxx 00100", 0), // anything relative to gp
                lowerPart("[15:0] xxxxx 11xxxx rrrrr"), // MOVEA, loads, stores, bit operations
                branch("[8:4] 1011 [3:1] xxxx", 0)); // Bcond
    }

    @Override
    public int nextState(int state, int recent, int nextAddress) {
        int halfword = recent >>> 16;
        if (state == 1 && (halfword & ~0x1F) == MOV_IMM32) {
            return OPERAND;
        }
        if (state >= OPERAND) {
            return state == OPERAND + PHASE_MASK ? 0 : state + 1;
        }
        return nextHalfwordState(state, nextAddress, (halfword & 0x600) == 0x600);
    }

    @Override
    public boolean hasLandmarks() {
        return true;
    }

    @Override
    public boolean isLandmark(int recent) {
        int first = recent & 0xFFFF;
        return ((recent & 0x1FFC0) == JARL_LP && recent >>> 16 != 0)
                || first == SAVE_LP
                || first == LOAD_LP
                || first == PREPARE
                || first == DISPOSE;
    }
}
