package otasim.delta.tuned;

import java.io.ByteArrayOutputStream;
import java.util.function.IntSupplier;
import otasim.delta.bytes.Fields;
import otasim.delta.codec.DiffHints.InstructionSet;
import otasim.delta.decode.PatchException;
import otasim.delta.tuned.relocation.Architecture;

/** The fields that open the parameters: all that a decoder needs to lay out its RAM. */
record Setup(Architecture architecture, int modelSlots, int mapPieces, int mapGroups) {
    static final int MAX_COUNT = Short.MAX_VALUE;

    private static final int CPU_MASK = 0x1F;
    private static final int BIG_ENDIAN = 0x20;
    private static final int HALFWORD_POINTERS = 0x40;
    private static final int HAS_LINK_ADDRESS = 0x80;

    static Setup read(IntSupplier in) {
        int flags = in.getAsInt();
        InstructionSet cpu = InstructionSet.withId(flags & CPU_MASK)
                .orElseThrow(() -> PatchException.damaged("it names an unknown CPU"));
        int linkAddress = (flags & HAS_LINK_ADDRESS) != 0 ? Fields.readInt(in) : 0;
        Setup setup = new Setup(
                new Architecture(cpu, linkAddress, (flags & BIG_ENDIAN) != 0, (flags & HALFWORD_POINTERS) != 0),
                Fields.readVarint(in),
                Fields.readVarint(in),
                Fields.readVarint(in));
        if (setup.modelSlots == 0
                || setup.modelSlots > MAX_COUNT
                || setup.mapPieces > MAX_COUNT
                || setup.mapGroups > setup.mapPieces) {
            throw PatchException.damaged("its parameters hold impossible sizes");
        }
        return setup;
    }

    void write(ByteArrayOutputStream out) {
        int linkAddress = architecture.linkAddress();
        out.write(architecture.cpu().id()
                | (architecture.bigEndian() ? BIG_ENDIAN : 0)
                | (architecture.halfwordPointers() ? HALFWORD_POINTERS : 0)
                | (linkAddress != 0 ? HAS_LINK_ADDRESS : 0));
        if (linkAddress != 0) {
            Fields.writeInt(out, linkAddress);
        }
        Fields.writeVarint(out, modelSlots);
        Fields.writeVarint(out, mapPieces);
        Fields.writeVarint(out, mapGroups);
    }
}
