package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import otasim.delta.InvalidInputException;
import otasim.delta.image.container.XmlElement;

/**
 * Combines all data blocks of an ECU-MEM into one image. No session is preferred: sessions that flash separate parts
 * add up, and sessions that are alternatives for the same addresses are refused as a conflict.
 */
final class OdxReader {
    private static final int MAX_PARTS = 1_024;

    private final String name;
    private String blockLabel = "";

    private OdxReader(String name) {
        this.name = name;
    }

    static FirmwareImage read(String name, ImageFormat format, XmlElement mem, OdxDataFiles dataFiles) {
        return new OdxReader(name).combine(format, mem, dataFiles);
    }

    private FirmwareImage combine(ImageFormat format, XmlElement mem, OdxDataFiles dataFiles) {
        OdxFlashData data = new OdxFlashData(dataFiles, this::failure);
        List<OdxBlock> blocks = blocks(mem, data);
        OdxChecksums checksums = new OdxChecksums(mem, data, this::failure);
        SparseMemory memory = new SparseMemory(this::failure);
        for (OdxBlock block : blocks) {
            blockLabel = block.label() + ": ";
            if (!block.hasAddresses()) {
                byte[] bytes = block.unaddressedBytes();
                if (blocks.size() > 1) {
                    throw failure("its binary data has no address, so it cannot be combined with the other blocks. "
                            + (block.isLogicalBlock()
                                    ? "Each SOURCE-START-ADDRESS is the number of a logical block; put the block's address there, with 8 digits"
                                    : "Export the file with SEGMENTS"));
                }
                checksums.checkBlock(block.block(), bytes);
                return ImageFiles.unaddressed(name, format, bytes);
            }
            List<Segment> segments = block.segments();
            // Several SEGMENTs that touch are one piece here, but a maker's CRC may take them in another order.
            if (segments.size() == 1 && block.block().all("SEGMENTS", "SEGMENT").size() <= 1) {
                checksums.checkBlock(block.block(), segments.get(0).bytes());
            }
            segments.forEach(segment -> memory.write(segment.address(), ByteBuffer.wrap(segment.bytes())));
        }
        blockLabel = "";
        List<Segment> image = memory.segments();
        checksums.checkRanges(image);
        return new FirmwareImage(name, format, image, OptionalLong.empty(), Optional.empty());
    }

    private List<OdxBlock> blocks(XmlElement mem, OdxFlashData data) {
        checkSize(mem);
        // Volkswagen's files have this entry, which gives the length of the block numbers that they use as addresses.
        boolean numbersBlocks = mem.all("SESSIONS", "SESSION", "SECURITYS", "SECURITY", "SECURITY-METHOD").stream()
                .anyMatch(method -> method.text().equals("ALFID"));
        Map<String, XmlElement> flashDataById = new LinkedHashMap<>();
        for (XmlElement flashData : mem.all("FLASHDATAS", "FLASHDATA")) {
            if (flashDataById.put(flashData.attribute("ID"), flashData) != null) {
                throw failure(OdxBlock.label(flashData) + " has the ID of another. Export the file again");
            }
        }
        List<OdxBlock> blocks = new ArrayList<>();
        Set<String> usedIds = new HashSet<>();
        for (XmlElement block : mem.all("DATABLOCKS", "DATABLOCK")) {
            for (XmlElement reference : block.all("FLASHDATA-REF")) {
                XmlElement flashData = flashDataById.get(reference.attribute("ID-REF"));
                if (flashData == null) {
                    throw failure(OdxBlock.label(block)
                            + " refers to FLASHDATA that its ECU-MEM does not hold. Export the file with its data");
                }
                usedIds.add(reference.attribute("ID-REF"));
                if (!block.attribute("TYPE").equalsIgnoreCase("ERASE")) {
                    blocks.add(new OdxBlock(block, flashData, data, numbersBlocks, this::failure));
                }
            }
        }
        // Data that no block refers to stands as a block of its own, with no segments.
        flashDataById.keySet().removeAll(usedIds);
        flashDataById
                .values()
                .forEach(flashData ->
                        blocks.add(new OdxBlock(flashData, flashData, data, numbersBlocks, this::failure)));
        return blocks;
    }

    private void checkSize(XmlElement mem) {
        long parts = mem.all("FLASHDATAS", "FLASHDATA").size()
                + (long) mem.all("SESSIONS", "SESSION", "CHECKSUMS", "CHECKSUM").size();
        for (XmlElement block : mem.all("DATABLOCKS", "DATABLOCK")) {
            int ranges = block.all("SEGMENTS", "SEGMENT").size()
                    + block.all("FILTERS", "FILTER").size();
            parts += block.all("FLASHDATA-REF").size() * (1L + ranges);
        }
        if (parts > MAX_PARTS) {
            throw failure(String.format(
                    Locale.ROOT,
                    "over the limit of %,d FLASHDATA, DATABLOCK, SEGMENT, FILTER and CHECKSUM elements. Export only"
                            + " the application",
                    MAX_PARTS));
        }
    }

    private InvalidInputException failure(String message) {
        return new InvalidInputException(name + ": " + blockLabel + message);
    }
}
