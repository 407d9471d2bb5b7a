package otasim.delta.tuned.relocation;

import java.util.List;
import otasim.delta.match.Source;
import otasim.delta.match.SourceGuess;

/** All that a patch's parameters say about what has moved. */
public record Relocation(Architecture architecture, ShiftMap map) implements SourceGuess {
    /** A piece starts at the first target that has moved, which is usually a little after the edit that moved it. */
    private static final int LOOK_AHEAD_BYTES = 256;

    /** The encoder's, outside any RAM budget. */
    public static Relocation of(Architecture architecture, List<ShiftMap.Piece> pieces) {
        return new Relocation(architecture, ShiftMap.of(pieces));
    }

    @Override
    public int sourceAt(int position) {
        int address = architecture.linkAddress() + position;
        return Source.of(-map.shiftAt(address - map.shiftAt(address)), false);
    }

    @Override
    public int sourceAfter(int source, int position) {
        int address = architecture.linkAddress() + position + Source.offset(source);
        int shift = map.shiftAt(address);
        return Source.of(-(shift == -Source.offset(source) ? map.shiftAt(address + LOOK_AHEAD_BYTES) : shift), false);
    }
}
