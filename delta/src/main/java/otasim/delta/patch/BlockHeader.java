package otasim.delta.patch;

import java.io.ByteArrayOutputStream;
import java.util.function.IntSupplier;
import otasim.delta.bytes.Fields;
import otasim.delta.decode.PatchException;
import otasim.delta.layout.BlockLayout;

/**
 * What precedes a block's payload.
 *
 * @param readsOwnBlock whether the payload reads the old bytes that it replaces; if not, it needs no staging
 * @param crc of the new image's bytes in this block
 */
public record BlockHeader(int index, boolean readsOwnBlock, int payloadBytes, int crc) {
    static final int MAX_BYTES = 2 * Fields.MAX_VARINT_BYTES + 1 + Integer.BYTES;

    private static final int CHECK_SEED = 0xA5;

    /** A merged patch cannot store a block whose bytes it does not know, so its payload may be the longer. */
    private static final long MAX_PAYLOAD_FACTOR = 32;

    static BlockHeader read(IntSupplier in, BlockLayout layout, int newBytes) {
        int index = Fields.readVarint(in);
        int lengthAndFlag = Fields.readVarint(in);
        if (in.getAsInt() != checkByte(index, lengthAndFlag)) {
            throw PatchException.damaged("a block's header fails its check");
        }
        BlockHeader header = new BlockHeader(index, (lengthAndFlag & 1) == 1, lengthAndFlag >>> 1, Fields.readInt(in));
        if (index >= layout.blocksFor(newBytes)
                || header.payloadBytes > MAX_PAYLOAD_FACTOR * layout.usedBytes(index, newBytes)) {
            throw PatchException.damaged("block " + index + " does not fit the new image");
        }
        return header;
    }

    void write(ByteArrayOutputStream out) {
        int lengthAndFlag = payloadBytes << 1 | (readsOwnBlock ? 1 : 0);
        Fields.writeVarint(out, index);
        Fields.writeVarint(out, lengthAndFlag);
        out.write(checkByte(index, lengthAndFlag));
        Fields.writeInt(out, crc);
    }

    /** The ECU may erase a block on the word of these two fields, long before it can check the block's CRC. */
    private static int checkByte(int index, int lengthAndFlag) {
        int folded = index ^ lengthAndFlag;
        folded ^= folded >>> 16;
        return (folded ^ folded >>> 8 ^ CHECK_SEED) & 0xFF;
    }
}
