package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import otasim.delta.InvalidInputException;
import otasim.delta.image.container.XmlElement;

/**
 * One ODX DATABLOCK. Its data has source addresses: those of its records or, if it is binary, those of the SEGMENTs,
 * which follow each other in the data. FILTERs and then SEGMENTs select from these, and TARGET-ADDR-OFFSET moves the
 * result.
 *
 * @param numbersBlocks whether a short start address is known to be the number of a logical block
 */
record OdxBlock(
        XmlElement block,
        XmlElement flashData,
        OdxFlashData data,
        boolean numbersBlocks,
        Function<String, InvalidInputException> failure) {
    /** How messages name an element. */
    static String label(XmlElement element) {
        return element.name() + " "
                + element.first("SHORT-NAME").map(XmlElement::text).orElse(element.attribute("ID"));
    }

    String label() {
        return label(block);
    }

    boolean hasAddresses() {
        return !OdxFlashData.isBinary(flashData)
                || (block.first("SEGMENTS", "SEGMENT").isPresent() && !isLogicalBlock());
    }

    /** Only the bootloader can turn the number of a logical block into an address. */
    boolean isLogicalBlock() {
        List<XmlElement> segments = block.all("SEGMENTS", "SEGMENT");
        return numbersBlocks && segments.size() == 1 && startDigits(segments.get(0)) <= 4;
    }

    byte[] unaddressedBytes() {
        if (block.first("FILTERS", "FILTER").isPresent() || numbers().offset(block) != 0) {
            throw failure.apply("it filters or moves binary data that has no address. Export the file with SEGMENTS");
        }
        List<AddressRange> ranges = segmentRanges();
        byte[] bytes = data.binary(flashData);
        return ranges.isEmpty() ? bytes : cut(bytes, ranges).get(0).bytes();
    }

    /** At their target addresses. */
    List<Segment> segments() {
        List<AddressRange> ranges = segmentRanges();
        List<AddressRange> filters = block.all("FILTERS", "FILTER").stream()
                .map(numbers()::filterRange)
                .toList();
        List<Segment> source =
                OdxFlashData.isBinary(flashData) ? cut(data.binary(flashData), ranges) : data.records(flashData);
        List<Segment> selected = select(select(source, filters), ranges);
        for (AddressRange range : ranges) {
            if (selected.stream()
                    .noneMatch(part ->
                            part.address() <= range.start() && part.range().end() >= range.end())) {
                throw failure.apply("its data does not fill the SEGMENT " + range + ". Export the file again");
            }
        }
        long offset = numbers().offset(block);
        if (!selected.isEmpty() && selected.get(0).address() + offset < 0) {
            throw failure.apply("its TARGET-ADDR-OFFSET moves data below address 0. Export the file again");
        }
        return selected.stream()
                .map(part -> new Segment(part.address() + offset, part.bytes()))
                .toList();
    }

    private List<Segment> cut(byte[] bytes, List<AddressRange> ranges) {
        long wantedBytes = ranges.stream().mapToLong(AddressRange::bytes).sum();
        if (wantedBytes != bytes.length) {
            throw failure.apply(String.format(
                    Locale.ROOT,
                    "its SEGMENTs add up to %,d bytes, but its data has %,d. If the data is compressed, ask for a plain"
                            + " export; if not, export the file again",
                    wantedBytes,
                    bytes.length));
        }
        List<Segment> parts = new ArrayList<>();
        int from = 0;
        for (AddressRange range : ranges) {
            int to = from + (int) range.bytes();
            parts.add(new Segment(range.start(), Arrays.copyOfRange(bytes, from, to)));
            from = to;
        }
        return parts;
    }

    /** What lies within the ranges, ascending and joined. With no range, everything stays. */
    private List<Segment> select(List<Segment> parts, List<AddressRange> ranges) {
        if (ranges.isEmpty()) {
            return parts;
        }
        SparseMemory memory = new SparseMemory(failure);
        for (AddressRange range : ranges) {
            for (Segment part : parts) {
                part.within(range).ifPresent(kept -> {
                    data.count(kept.bytes().length);
                    memory.write(kept.address(), ByteBuffer.wrap(kept.bytes()));
                });
            }
        }
        return memory.segments();
    }

    private List<AddressRange> segmentRanges() {
        return block.all("SEGMENTS", "SEGMENT").stream().map(this::segmentRange).toList();
    }

    private static int startDigits(XmlElement segment) {
        return segment.first("SOURCE-START-ADDRESS")
                .map(start -> start.text().length())
                .orElse(0);
    }

    private AddressRange segmentRange(XmlElement segment) {
        data.refuseEncoded(segment);
        AddressRange range = numbers().sourceRange(segment);
        long compressedBytes = numbers().compressedBytes(segment);
        if (compressedBytes != 0 && compressedBytes != range.bytes()) {
            throw failure.apply("its data is compressed (COMPRESSED-SIZE). Ask for a plain export");
        }
        // A file may number its blocks without saying so.
        if (!isLogicalBlock() && startDigits(segment) <= 2 && range.start() != 0 && range.end() > 0x100) {
            throw failure.apply("its SOURCE-START-ADDRESS looks like the number of a logical block. Put the block's"
                    + " address there, with 8 digits");
        }
        return range;
    }

    private OdxNumbers numbers() {
        return new OdxNumbers(failure);
    }
}
