package otasim.gateway.update;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.image.Segment;
import otasim.gateway.sequence.Template;

/**
 * What a step works on: the flash driver, a logical block, or the whole image or patch.
 *
 * @param workBytes what a time for each KiB is counted on
 */
record Part(Kind kind, int block, List<AddressRange> eraseRanges, List<Piece> pieces, long workBytes) {
    /** What its bytes are. */
    enum Kind {
        DRIVER,
        IMAGE,
        PATCH
    }

    static Part of(Kind kind, int block, List<AddressRange> eraseRanges, List<Segment> segments, int bytesBefore) {
        List<Piece> pieces = new ArrayList<>();
        int bytes = 0;
        for (Segment segment : segments) {
            pieces.add(Piece.of(segment, bytesBefore + bytes));
            bytes += segment.bytes().length;
        }
        return new Part(kind, block, eraseRanges, pieces, bytes);
    }

    /** The logical blocks that the image has bytes in. A byte in none of them is refused. */
    static List<Part> blocksOf(Payload.Plain image, Map<Integer, AddressRange> logicalBlocks) {
        List<Part> parts = new ArrayList<>();
        int bytes = 0;
        for (Map.Entry<Integer, AddressRange> block : logicalBlocks.entrySet()) {
            List<Segment> inside = image.segments().stream()
                    .flatMap(segment -> segment.within(block.getValue()).stream())
                    .toList();
            if (!inside.isEmpty()) {
                Part part = of(Kind.IMAGE, block.getKey(), List.of(block.getValue()), inside, bytes);
                parts.add(part);
                bytes += (int) part.workBytes();
            }
        }
        if (bytes < image.bytes()) {
            long address = image.segments().stream()
                    .flatMapToLong(segment ->
                            LongStream.range(segment.address(), segment.range().end()))
                    .filter(at ->
                            logicalBlocks.values().stream().noneMatch(block -> at >= block.start() && at < block.end()))
                    .findFirst()
                    .orElseThrow();
            throw new InvalidInputException(
                    "the image has a byte at " + AddressRange.format(address)
                            + ", which lies in none of the sequence's logical blocks. Correct those, or drop the bytes with --keep");
        }
        return parts;
    }

    Part only(Piece piece) {
        return new Part(kind, block, eraseRanges, List.of(piece), piece.length());
    }

    /** From the first byte to the last. */
    AddressRange span() {
        return new AddressRange(
                pieces.stream().mapToLong(piece -> piece.range().start()).min().orElseThrow(),
                pieces.stream().mapToLong(piece -> piece.range().end()).max().orElseThrow());
    }

    /** The CRC covers the pieces, without their gaps. */
    byte[] fill(Template template, AddressRange range, int today) {
        return template.fill(field -> switch (field) {
            case ADDRESS -> range.start();
            case SIZE -> range.bytes();
            case BLOCK -> block;
            case CRC32 -> {
                CRC32 crc = new CRC32();
                pieces.forEach(piece -> piece.addTo(crc));
                yield crc.getValue();
            }
            case DATE -> today;
        });
    }
}
