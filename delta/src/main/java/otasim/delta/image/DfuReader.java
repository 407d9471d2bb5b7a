package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;
import java.util.Set;
import otasim.delta.InvalidInputException;

/**
 * Reads USB DFU files. A plain one is a raw binary with a suffix; ST's DfuSe gives addresses too. Little-endian:
 *
 * <pre>
 * prefix   "DfuSe", version:1, size:4, targets:1
 * target   "Target", alternate setting:1, named:4, name:255, size:4, elements:4
 * element  address:4, size:4, data
 * suffix   device:2, product:2, vendor:2, DFU version:2, "UFD", suffix length:1, CRC:4
 * </pre>
 */
final class DfuReader {
    static final String DFUSE_MAGIC = "DfuSe";

    private static final int PREFIX_BYTES = 11;
    private static final int TARGET_BYTES = 274;
    private static final int SUFFIX_BYTES = 16;
    private static final int STELLARIS_PREFIX_BYTES = 8;

    private static final Set<Integer> VERSIONS = Set.of(0x0100, 0x0101, 0x0110, 0x011A);

    private DfuReader() {}

    static boolean hasSuffix(ByteBuffer content) {
        if (content.limit() < SUFFIX_BYTES) {
            return false;
        }
        ByteBuffer suffix = suffix(content);
        return VERSIONS.contains((int) suffix.getChar(6))
                && holds(suffix, 8, "UFD")
                && suffixBytes(content) >= SUFFIX_BYTES
                && suffixBytes(content) <= content.limit();
    }

    static FirmwareImage readPlain(String name, ByteBuffer content) {
        BinaryFile file = new BinaryFile(name, ImageFormat.DFU);
        ByteBuffer body;
        try {
            body = checkedBody(file, content);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    e.getMessage() + "; or, if it was edited on purpose, add --raw to take it with its suffix", e);
        }
        if (hasStellarisPrefix(body)) {
            file.store(
                    (long) body.getChar(2) << 10,
                    body.slice(STELLARIS_PREFIX_BYTES, body.limit() - STELLARIS_PREFIX_BYTES));
            return file.toImage(OptionalLong.empty());
        }
        return ImageFiles.unaddressed(name, ImageFormat.DFU, FormatRecognizer.head(body, body.limit()));
    }

    /** TI's tools put a command before the image: 1 in 2 bytes, the address in KiB in 2, and the image's size in 4. */
    private static boolean hasStellarisPrefix(ByteBuffer body) {
        return body.limit() > STELLARIS_PREFIX_BYTES
                && body.getChar(0) == 1
                && body.getInt(4) == body.limit() - STELLARIS_PREFIX_BYTES;
    }

    /** Targets are memories of one chip, such as flash and option bytes, so all of them make up the image. */
    static FirmwareImage readDfuSe(String name, ByteBuffer content) {
        BinaryFile file = new BinaryFile(name, ImageFormat.DFUSE);
        if (!hasSuffix(content)) {
            throw file.damaged("the file is truncated or damaged: it does not end in a DFU suffix");
        }
        ByteBuffer body = checkedBody(file, content);
        ByteBuffer prefix = file.take(body, PREFIX_BYTES, "the prefix");
        int version = prefix.get(DFUSE_MAGIC.length()) & 0xFF;
        if (version != 1) {
            throw file.failure("version " + version + " is unknown; only 1 is read. Give the build's .hex or .elf");
        }
        for (int targets = prefix.get(PREFIX_BYTES - 1) & 0xFF; targets > 0; targets--) {
            readTarget(file, body);
        }
        if (body.hasRemaining()) {
            throw file.damaged(body.remaining() + " bytes follow the last target");
        }
        return file.toImage(OptionalLong.empty());
    }

    private static void readTarget(BinaryFile file, ByteBuffer body) {
        ByteBuffer target = file.take(body, TARGET_BYTES, "a target");
        if (!holds(target, 0, "Target")) {
            throw file.damaged("no target starts at offset " + (body.position() - TARGET_BYTES));
        }
        // The elements give their own sizes, so the target's is not needed.
        for (long left = BinaryFile.unsignedInt(target.position(TARGET_BYTES - Integer.BYTES)); left > 0; left--) {
            ByteBuffer element = file.take(body, 2 * Integer.BYTES, "an element");
            long address = BinaryFile.unsignedInt(element);
            String what = "the element at " + AddressRange.format(address);
            file.store(address, file.take(body, BinaryFile.unsignedInt(element), what));
        }
    }

    /** What precedes the suffix. The suffix holds a CRC-32 without the usual final inversion. */
    private static ByteBuffer checkedBody(BinaryFile file, ByteBuffer content) {
        long stated = BinaryFile.unsignedInt(suffix(content).position(SUFFIX_BYTES - Integer.BYTES));
        long computed = BinaryFile.crc32(content.slice(0, content.limit() - Integer.BYTES)) ^ 0xFFFF_FFFFL;
        file.check("the CRC in the suffix", stated, computed);
        return content.slice(0, content.limit() - suffixBytes(content)).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static ByteBuffer suffix(ByteBuffer content) {
        return content.slice(content.limit() - SUFFIX_BYTES, SUFFIX_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A vendor may add fields before the standard ones. */
    private static int suffixBytes(ByteBuffer content) {
        return suffix(content).get(11) & 0xFF;
    }

    private static boolean holds(ByteBuffer bytes, int offset, String signature) {
        return bytes.slice(offset, signature.length()).equals(StandardCharsets.US_ASCII.encode(signature));
    }
}
