package otasim.delta.tuned.isa;

/** Arm's 32-bit instructions, A32. */
final class Arm32 extends InstructionTable {
    Arm32() {
        super(
                3,
                call("xxxx 1011 [25:2]", 8), // BL
                call("1110 1010 [25:2]", 8), // B
                absolute("1110 00110000 [15:12] xxxx [11:0]", LOW_HALVES), // MOVW
                branch("xxxx 1010 [25:2]", 8), // B<cond>
                literal("xxxx 010110011111 xxxx [11:0]", Form.Sign.UNSIGNED), // LDR
                literal("xxxx 010100011111 xxxx [11:0]", Form.Sign.NEGATED));
    }

    private static Form literal(String pattern, Form.Sign sign) {
        return new Form(Form.Kind.NEAR, pattern, Form.Origin.PC, 8, sign);
    }
}
