package otasim.sim.dbc;

import otasim.link.can.CanFrame;
import otasim.sim.dbc.Statement.Token;
import otasim.sim.text.Quoted;

/** A frame's id. It need not fit in 29 bits: tools keep signals that belong to no frame under one that does not. */
record DbcId(int id, boolean extended) {
    private static final long EXTENDED_FLAG = 1L << 31;

    /** Bit 31 marks a 29-bit id. Files written by hand often leave it out where the id's size tells. */
    static DbcId of(Token token) {
        if (!token.isWholeNumber() || Long.parseLong(token.text()) >= 2 * EXTENDED_FLAG) {
            throw token.location()
                    .mistake(Quoted.of(token.text()) + " is not a frame's id. Write a decimal number below 2^32");
        }
        long number = Long.parseLong(token.text());
        int id = (int) (number & ~EXTENDED_FLAG);
        return new DbcId(id, number >= EXTENDED_FLAG || !CanFrame.isId(id, false));
    }

    /** Whether ISO 15765-4 keeps it for diagnostic requests and responses. */
    boolean isDiagnostic() {
        return extended ? id >>> 16 == 0x18DA || id >>> 16 == 0x18DB : id >= 0x7DF && id <= 0x7EF;
    }
}
