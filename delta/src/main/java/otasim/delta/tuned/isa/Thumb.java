package otasim.delta.tuned.isa;

/** Arm Cortex-M. A 32-bit instruction's second halfword is the word's upper half. */
final class Thumb extends InstructionTable {
    Thumb() {
        super(
                1,
                call("1x111 [11:1] 11110 [22:12]", 4), // BL, B.W
                absolute("0 [10:8] xxxx [7:0] 11110 [11] 100100 [15:12]", LOW_HALVES), // MOVW
                branch("10 [18] 0 [19] [11:1] 11110 [20] xxxx [17:12]", 4), // B<cond>.W
                branch("1101 xxxx [8:1]", 4), // B<cond>
                branch("11100 [11:1]", 4), // B
                new Form(Form.Kind.NEAR, "1011 x0 [6] 1 [5:1] xxx", Form.Origin.PC, 4, Form.Sign.UNSIGNED), // CBZ, CBNZ
                literal("01001 xxx [9:2]"), // LDR
                literal("10100 xxx [9:2]"), // ADR
                literal("xxxx [11:0] 1111100011011111"), // LDR.W
                literal("xxxx 101x [9:2] 111011011x011111")); // VLDR
    }

    @Override
    public int nextState(int state, int recent, int nextAddress) {
        return nextHalfwordState(state, nextAddress, recent >>> 27 >= 0b11101);
    }

    private static Form literal(String pattern) {
        return new Form(Form.Kind.NEAR, pattern, Form.Origin.ALIGNED_PC, 4, Form.Sign.UNSIGNED);
    }
}
