package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;

/**
 * Reads the VBF files of Ford, Volvo and JLR: a {@link VbfHeader}, and then big-endian blocks:
 *
 * <pre>address:4, stored size:4, data, CRC-16 of the unpacked data:2</pre>
 *
 * The header's {@code file_checksum} is the CRC-32 of all blocks as stored. Its erase list is not data.
 */
final class VbfReader {
    private static final int PLAIN = 0x00;
    private static final int LZSS = 0x10;
    private static final int MAX_OMITTED_RANGES = 256;

    private VbfReader() {}

    static FirmwareImage read(String name, ByteBuffer content) {
        BinaryFile file = new BinaryFile(name, ImageFormat.VBF);
        VbfHeader header = VbfHeader.read(file, content);
        if (header.isVersion1()) {
            throw file.failure("version 1 is not read. Ask for a later version, or for Intel HEX or S-record");
        }
        long dataFormat = header.number("data_format_identifier").orElse(PLAIN);
        if (dataFormat != PLAIN && dataFormat != LZSS) {
            throw file.failure(String.format(
                    Locale.ROOT,
                    "its blocks are %s (data_format_identifier 0x%02X); only 0x00 (plain) and 0x10 (LZSS) are read. Ask"
                            + " for a plain export",
                    (dataFormat & 0x0F) != 0 ? "encrypted" : "compressed by another method",
                    dataFormat));
        }
        long fileChecksum =
                header.number("file_checksum").orElseThrow(() -> file.damaged("the header has no file_checksum"));
        ByteBuffer blocks = blocks(content, header.bytes(), fileChecksum);
        long computed = BinaryFile.crc32(blocks);
        // Blocks are checked first, because their errors say where the damage is.
        int roomBytes = ImageFiles.MAX_IMAGE_BYTES;
        while (blocks.hasRemaining()) {
            roomBytes -= readBlock(file, blocks, dataFormat == LZSS, computed == fileChecksum, roomBytes);
        }
        file.check("file_checksum", fileChecksum, computed);
        FirmwareImage image = file.toImage(header.number("call"));
        refuseOmittedData(file, header.numbers("omit"), image);
        return image;
    }

    /** Blocks follow the header at once. A line end between them is skipped only if the checksum confirms that. */
    private static ByteBuffer blocks(ByteBuffer content, int start, long fileChecksum) {
        for (int at = start; at < Math.min(content.limit(), start + 2); at++) {
            ByteBuffer rest = content.slice(at + 1, content.limit() - at - 1);
            if (content.get(at) != '\r' && content.get(at) != '\n') {
                break;
            }
            if (BinaryFile.crc32(rest) == fileChecksum) {
                return rest;
            }
        }
        return content.slice(start, content.limit() - start);
    }

    /** Returns the size of the block's unpacked data. */
    private static int readBlock(
            BinaryFile file, ByteBuffer blocks, boolean isCompressed, boolean isWholeCopy, int roomBytes) {
        ByteBuffer head = file.take(blocks, 2 * Integer.BYTES, "the last block");
        long address = BinaryFile.unsignedInt(head);
        String block = "the block at " + AddressRange.format(address);
        ByteBuffer stored = file.take(blocks, BinaryFile.unsignedInt(head), block);
        ByteBuffer data = isCompressed ? VbfLzss.unpack(stored, roomBytes) : stored;
        if (data.limit() > roomBytes) {
            throw file.failure("the blocks hold more than the limit of " + (ImageFiles.MAX_IMAGE_BYTES >> 20)
                    + " MiB. Export only the application");
        }
        int stated = file.take(blocks, Short.BYTES, block).getChar();
        int computed = crc16(data);
        if (stated != computed && isCompressed && isWholeCopy) {
            // Each manufacturer gives method 1 a meaning of its own.
            throw file.failure(
                    "the file is whole, but " + block
                            + " does not match its CRC-16 when unpacked as Ford's LZSS, so it is compressed in another way. Ask for a plain export");
        }
        file.check("the CRC-16 of " + block, stated, computed);
        file.store(address, data);
        return data.limit();
    }

    /** {@code omit} lists starts and lengths that a tool is to leave out, so data there may or may not be meant. */
    private static void refuseOmittedData(BinaryFile file, List<Long> omit, FirmwareImage image) {
        if (omit.size() % 2 != 0 || omit.size() > 2 * MAX_OMITTED_RANGES) {
            throw file.damaged(
                    "the header's omit is not a list of up to " + MAX_OMITTED_RANGES + " starts and lengths");
        }
        for (int i = 0; i < omit.size(); i += 2) {
            long start = omit.get(i);
            long end = start + omit.get(i + 1);
            if (image.segments().stream()
                    .map(Segment::range)
                    .anyMatch(range -> Math.max(range.start(), start) < Math.min(range.end(), end))) {
                throw file.failure("the header's omit list names " + new AddressRange(start, end)
                        + ", where the file has data. Delete the list to read all blocks, and choose with --keep");
            }
        }
    }

    /** CRC-16/CCITT-FALSE (polynomial 0x1021, initial value 0xFFFF), a byte at a time. */
    private static int crc16(ByteBuffer data) {
        int crc = 0xFFFF;
        for (int i = 0; i < data.limit(); i++) {
            int top = (crc >> 8 ^ data.get(i)) & 0xFF;
            top ^= top >> 4;
            crc = (crc << 8 ^ top << 12 ^ top << 5 ^ top) & 0xFFFF;
        }
        return crc;
    }
}
