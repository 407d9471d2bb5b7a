package otasim.delta.tuned.isa;

/** Microchip AVR, in its first 128 KiB. */
final class Avr extends InstructionTable {
    Avr() {
        super(
                1,
                absolute("[16:1] 1001010000001 1x0", 0), // CALL, JMP
                absolute("[15:0] 100100x xxxxx 0000", LOW_HALVES), // LDS, STS
                absolute("1110 [15:12] xxx1 [11:8] 1110 [7:4] xxx0 [3:0]", LOW_HALVES), // LDI, LDI
                new Form( // SUBI, SBCI
                        Form.Kind.FAR,
                        "0100 [15:12] xxx1 [11:8] 0101 [7:4] xxx0 [3:0]",
                        Form.Origin.ZERO,
                        LOW_HALVES + LOW_HALVES_BYTES,
                        Form.Sign.NEGATED),
                call("1101 [12:1]", 2), // RCALL
                branch("1100 [12:1]", 2), // RJMP
                branch("11110x [7:1] xxx", 2)); // BRxx
    }

    @Override
    public int nextState(int state, int recent, int nextAddress) {
        int halfword = recent >>> 16;
        return nextHalfwordState(state, nextAddress, (halfword & 0xFE0C) == 0x940C || (halfword & 0xFC0F) == 0x9000);
    }
}
