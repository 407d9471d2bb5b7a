package otasim.delta.patch;

import java.io.ByteArrayOutputStream;
import otasim.delta.bytes.Checksums;

/** One erase block's part of a patch. A payload as long as the block is the block itself, stored. */
public record BlockRecord(BlockHeader header, byte[] payload) {
    public static BlockRecord of(int index, boolean readsOwnBlock, int crc, byte[] payload) {
        BlockHeader.Kind kind = readsOwnBlock ? BlockHeader.Kind.READS_OWN_BLOCK : BlockHeader.Kind.INDEPENDENT;
        return new BlockRecord(new BlockHeader(index, kind, payload.length, crc), payload);
    }

    public static BlockRecord stored(int index, byte[] content) {
        return of(index, false, Checksums.crc32(content), content);
    }

    public int index() {
        return header.index();
    }

    public byte[] toBytes() {
        ByteArrayOutputStream out = new ByteArrayOutputStream(payload.length + BlockHeader.MAX_BYTES);
        header.write(out);
        out.writeBytes(payload);
        return out.toByteArray();
    }
}
