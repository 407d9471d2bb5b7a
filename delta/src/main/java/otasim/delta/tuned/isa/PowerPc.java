package otasim.delta.tuned.isa;

/** Big-endian PowerPC with fixed-length instructions. Its opcode comes first, so the patterns' bytes are reversed. */
final class PowerPc extends InstructionTable {
    PowerPc() {
        super(
                0,
                call("[7:2] 01 [15:8] [23:16] 010010 [25:24]", 0), // BL
                branch("[7:2] 00 [15:8] [23:16] 010010 [25:24]", 0), // B
                branch("[7:2] 00 [15:8] xxxxxxxx 010000xx", 0), // BC
                smallData("[7:0] [15:8] xxx01101 1xxxxxxx", 0), // loads and stores, relative to r13
                smallData("[7:0] [15:8] xxx00010 1xxxxxxx", 1), // and to r2
                upperPart("[23:16] [31:24] rrr00000 001111xx", Form.Origin.ZERO), // LIS; 3 bits of the register suffice
                lowerPart("[7:0] [15:8] xxxxxrrr 001110xx"), // ADDI
                lowerPart("[7:0] [15:8] xxxxxrrr 1xxxxxxx")); // loads, stores
    }
}
