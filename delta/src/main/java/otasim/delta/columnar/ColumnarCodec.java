package otasim.delta.columnar;

import java.io.ByteArrayOutputStream;
import java.util.OptionalInt;
import java.util.Set;
import otasim.delta.bytes.Fields;
import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;
import otasim.delta.match.Parallel;

/** The {@code columnar} method: each changed block as groups of records, without reference to the old image. */
public final class ColumnarCodec implements Codec {
    @Override
    public Encoding encode(DiffRequest request) {
        OptionalInt given = request.hints().recordBytes();
        int largestBlockBytes = request.changedBlocks().stream()
                .mapToInt(block -> request.layout().usedBytes(block, request.newImage().length))
                .max()
                .orElse(1);
        // Where not even one record fits, the decoder's arena says so.
        int bufferBytes = Math.max(
                Grouping.checkedRecordBytes(given.orElse(1)),
                Math.min(largestBlockBytes, request.decoderRamBytes() - ColumnarDecoder.FIXED_RAM_BYTES));
        ByteArrayOutputStream parameters = new ByteArrayOutputStream();
        Fields.writeVarint(parameters, bufferBytes);
        return new Encoding(
                parameters.toByteArray(),
                Parallel.map(
                        request.changedBlocks(),
                        block -> new Encoding.Block(block, payload(request.newBlock(block), given, bufferBytes))));
    }

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        return new ColumnarDecoder(context);
    }

    private static byte[] payload(byte[] block, OptionalInt givenRecordBytes, int bufferBytes) {
        Set<Coding> codings = CodingSet.FULL.codings();
        Grouping grouping = Grouping.choose(
                block, givenRecordBytes, bufferBytes, recordBytes -> bufferBytes / recordBytes, codings);
        ByteArrayOutputStream payload = new ByteArrayOutputStream();
        Fields.writeVarint(payload, grouping.recordBytes());
        for (int group = 0; group < grouping.groupCount(block.length); group++) {
            payload.writeBytes(grouping.encode(block, group, codings));
        }
        return payload.toByteArray();
    }
}
