package otasim.delta.block;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.IntUnaryOperator;
import otasim.delta.bytes.Fields;
import otasim.delta.lzma.LzmaEncoder;
import otasim.delta.match.Segment;

/**
 * One block as a delta.
 *
 * @param residue a byte for each of the block's: new less old where a segment has diff bytes, new where it has extra
 */
public record BlockDelta(List<Segment> segments, byte[] residue) {
    public static BlockDelta between(byte[] old, byte[] content, List<Segment> segments) {
        byte[] residue = content.clone();
        int position = 0;
        for (Segment segment : segments) {
            for (int i = 0; i < segment.diffBytes(); i++) {
                residue[position + i] -= old[segment.oldOffset() + i];
            }
            position += segment.diffBytes() + segment.extraBytes();
        }
        return new BlockDelta(segments, residue);
    }

    /** The payload, for a decoder whose old cursor starts at {@code firstOldOffset}. */
    public byte[] toPayload(int firstOldOffset) {
        return LzmaEncoder.compress(toStream(firstOldOffset, IntUnaryOperator.identity()));
    }

    /** The payload before compression. {@code decoderOffset} turns a segment's offset into the one that is sought. */
    public byte[] toStream(int firstOldOffset, IntUnaryOperator decoderOffset) {
        ByteArrayOutputStream stream = new ByteArrayOutputStream(residue.length + 16);
        int cursor = startOf(0, firstOldOffset);
        if (cursor != firstOldOffset) {
            writeTriple(stream, 0, 0, decoderOffset.applyAsInt(cursor) - decoderOffset.applyAsInt(firstOldOffset));
        }
        int position = 0;
        for (int i = 0; i < segments.size(); i++) {
            Segment segment = segments.get(i);
            int diffEnd = cursor + segment.diffBytes();
            cursor = startOf(i + 1, diffEnd);
            int seek = decoderOffset.applyAsInt(cursor) - decoderOffset.applyAsInt(diffEnd);
            writeTriple(stream, segment.diffBytes(), segment.extraBytes(), seek);
            stream.write(residue, position, segment.diffBytes() + segment.extraBytes());
            position += segment.diffBytes() + segment.extraBytes();
        }
        return stream.toByteArray();
    }

    /** Where the cursor must be for a segment; one with no diff bytes can leave it where it is. */
    private int startOf(int segment, int cursor) {
        return segment < segments.size() && segments.get(segment).diffBytes() > 0
                ? segments.get(segment).oldOffset()
                : cursor;
    }

    private static void writeTriple(ByteArrayOutputStream stream, int diffBytes, int extraBytes, int seek) {
        Fields.writeVarint(stream, diffBytes);
        Fields.writeVarint(stream, extraBytes);
        Fields.writeVarint(stream, (seek << 1) ^ (seek >> 31));
    }
}
