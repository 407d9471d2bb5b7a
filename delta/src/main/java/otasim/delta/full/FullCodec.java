package otasim.delta.full;

import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;

/** Stores every block of the image. Format 1 also has blocks of one fill byte, for the gap before its first address. */
public final class FullCodec implements Codec {
    @Override
    public Encoding encode(DiffRequest request) {
        return new Encoding(
                new byte[0],
                request.imageBlocks().stream()
                        .map(block -> new Encoding.Block(block, request.newBlock(block)))
                        .toList());
    }

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        return new FillDecoder(context);
    }

    private static final class FillDecoder implements BlockDecoder {
        private final DecoderContext context;
        private byte fill;

        FillDecoder(DecoderContext context) {
            context.arena().scalars("fill byte", FillDecoder.class);
            this.context = context;
        }

        @Override
        public void beginBlock(int block) {
            fill = (byte) context.input().next();
        }

        @Override
        public void step() {
            context.output().put(fill);
        }
    }
}
