package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads UF2, whose 512-byte blocks each stand alone. All fields are 32 bits, little-endian:
 *
 * <pre>magic, magic, flags, address, payload size, block number, block count, family; 476 bytes of room; magic</pre>
 */
final class Uf2Reader {
    static final String MAGIC = "UF2\nWQ]\236";
    static final int BLOCK_BYTES = 512;

    private static final ByteBuffer START = ByteBuffer.wrap(MAGIC.getBytes(StandardCharsets.ISO_8859_1));
    private static final int END_MAGIC = 0x0AB16F30;
    private static final int MAX_PAYLOAD_BYTES = 476;

    private static final int NOT_MAIN_FLASH = 0x1;
    private static final int FILE_CONTAINER = 0x1000;
    private static final int HAS_FAMILY = 0x2000;
    private static final int HAS_MD5 = 0x4000;
    private static final int HAS_EXTENSION_TAGS = 0x8000;
    private static final long RP2_ABSOLUTE_FAMILY = 0xE48BFF57L;

    private record BlockId(long number, long address, boolean isForFlash) {}

    private final BinaryFile file;
    /** The blocks seen, by the block count that they state. Joined files each keep their own numbering. */
    private final Map<Long, Set<BlockId>> blocksByCount = new TreeMap<>();

    private String family = "";

    private Uf2Reader(String name) {
        file = new BinaryFile(name, ImageFormat.UF2);
    }

    static FirmwareImage read(String name, ByteBuffer content) {
        Uf2Reader reader = new Uf2Reader(name);
        ByteBuffer in = content.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        while (in.hasRemaining()) {
            String place = "the block at offset " + in.position();
            reader.readBlock(reader.file.take(in, BLOCK_BYTES, place), place);
        }
        reader.checkNoneIsMissing();
        return reader.file.toImage(OptionalLong.empty());
    }

    private void readBlock(ByteBuffer block, String place) {
        if (!block.slice(0, MAGIC.length()).equals(START) || block.getInt(BLOCK_BYTES - Integer.BYTES) != END_MAGIC) {
            throw file.damaged(place + " lacks its magic numbers");
        }
        int flags = block.position(MAGIC.length()).getInt();
        long address = BinaryFile.unsignedInt(block);
        long payloadBytes = BinaryFile.unsignedInt(block);
        long number = BinaryFile.unsignedInt(block);
        long count = BinaryFile.unsignedInt(block);
        long familyId = BinaryFile.unsignedInt(block);
        if (familyId == RP2_ABSOLUTE_FAMILY && number == 0 && count == 2 && holdsErratumFill(block)) {
            return;
        }
        // In a file container, NOT_MAIN_FLASH has no meaning.
        boolean isForFlash = (flags & (NOT_MAIN_FLASH | FILE_CONTAINER)) != NOT_MAIN_FLASH;
        if (number < count) {
            blocksByCount.computeIfAbsent(count, key -> new HashSet<>()).add(new BlockId(number, address, isForFlash));
        }
        if (!isForFlash) {
            return;
        }
        checkFlags(flags, place);
        if (payloadBytes > MAX_PAYLOAD_BYTES || number >= count) {
            throw file.damaged(place + " calls itself number " + number + " of " + count + " with " + payloadBytes
                    + " bytes, which cannot be");
        }
        checkFamily((flags & HAS_FAMILY) == 0 ? "no family" : "family " + AddressRange.format(familyId));

        file.store(address, block.slice(block.position(), (int) payloadBytes));
    }

    /** The Pico SDK puts 256 bytes of 0xEF before the firmware, to work around erratum RP2350-E10. */
    private static boolean holdsErratumFill(ByteBuffer block) {
        return IntStream.range(0, 256).allMatch(i -> block.get(block.position() + i) == (byte) 0xEF);
    }

    private void checkFlags(int flags, String place) {
        if ((flags & FILE_CONTAINER) != 0) {
            throw file.failure("this is a file container, not a flash image. Give the build's .bin, .hex or .elf");
        }
        if ((flags & ~(HAS_FAMILY | HAS_MD5 | HAS_EXTENSION_TAGS)) != 0) {
            throw file.failure(place + " has unknown flags, " + AddressRange.format(Integer.toUnsignedLong(flags))
                    + ". Give the build's .bin, .hex or .elf");
        }
    }

    private void checkFamily(String next) {
        if (!family.isEmpty() && !family.equals(next)) {
            throw file.failure(
                    "the file mixes blocks for " + family + " and for " + next + ". Export the image of one target");
        }
        family = next;
    }

    private void checkNoneIsMissing() {
        blocksByCount.forEach((count, blocks) -> {
            // Joined files may be of one length, and then each number is due once for each of them.
            long files = blocks.stream()
                    .filter(BlockId::isForFlash)
                    .collect(Collectors.groupingBy(BlockId::number, Collectors.counting()))
                    .values()
                    .stream()
                    .max(Long::compare)
                    .orElse(0L);
            if (blocks.size() < files * count) {
                throw file.damaged(
                        "the file is truncated: it has " + blocks.size() + " of its " + files * count + " blocks");
            }
        });
    }
}
