package otasim.delta.block;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;
import otasim.delta.match.ApproximateMatcher;
import otasim.delta.match.Parallel;

/** The two published methods. They share a format and a decoder, and differ in which old bytes a block may read. */
public enum BlockCodec implements Codec {
    /** Each block reads only the old block at its own address. */
    OWN_BLOCK {
        @Override
        public Encoding encode(DiffRequest request) {
            return new Encoding(new byte[0], highestFirst(request, block -> {
                int start = Math.min(request.layout().start(block), request.oldImage().length);
                int end = start + request.layout().usedBytes(block, request.oldImage().length);
                byte[] old = Arrays.copyOfRange(request.oldImage(), start, end);
                byte[] content = request.newBlock(block);
                return BlockDelta.between(old, content, new ApproximateMatcher(old).match(content, 0, old.length))
                        .toPayload(0);
            }));
        }
    },
    /** Each block reads any old block that is not rewritten yet: itself and those below. */
    WIDE {
        @Override
        public Encoding encode(DiffRequest request) {
            return WideEncoder.of(request).plain();
        }
    };

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        return new DeltaDecoder(context);
    }

    /** Encodes the changed blocks in parallel, and lists them from the highest down. */
    public static List<Encoding.Block> highestFirst(DiffRequest request, IntFunction<byte[]> payloadOf) {
        return Parallel.map(request.changedBlocks(), block -> new Encoding.Block(block, payloadOf.apply(block)))
                .stream()
                .sorted(Comparator.comparingInt(Encoding.Block::index).reversed())
                .toList();
    }
}
