package otasim.delta.tuned.isa;

/** RISC-V, with or without compressed instructions. */
final class RiscV extends InstructionTable {
    RiscV() {
        super(
                0,
                branch("[20] [10:1] [11] [19:12] 00000 1101111", 0), // J
                call("[20] [10:1] [11] [19:12] xxxxx 1101111", 0), // JAL
                upperPart("[31:12] rrrrr 0110111", Form.Origin.ZERO), // LUI
                upperPart("[31:12] rrrrr 0010111", Form.Origin.PC), // AUIPC
                smallData("[11:0] 00011 xxx xxxxx 00x0011", 0), // loads and ADDI, relative to gp
                smallData("[11:5] xxxxx 00011 xxx [4:0] 0100011", 0), // stores, relative to gp
                lowerPart("[11:0] rrrrr xxx xxxxx 00x0011"), // loads, ADDI
                lowerPart("[11:5] xxxxx rrrrr xxx [4:0] 0100011"), // stores
                lowerPart("[11:0] rrrrr 000 xxxxx 1100111"), // JALR
                branch("[12] [10:5] xxxxx xxxxx xxx [4:1] [11] 1100011", 0), // B<cond>
                branch("x01 [11] [4] [9:8] [10] [6] [7] [3:1] [5] 01", 0), // C.J, C.JAL
                branch("11x [8] [4:3] xxx [7:6] [2:1] [5] 01", 0)); // C.BEQZ, C.BNEZ
    }

    @Override
    public int nextState(int state, int recent, int nextAddress) {
        return nextHalfwordState(state, nextAddress, (recent >>> 16 & 0b11) == 0b11);
    }
}
