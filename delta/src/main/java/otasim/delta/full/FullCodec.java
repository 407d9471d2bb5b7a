package otasim.delta.full;

import java.util.ArrayList;
import java.util.List;
import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;

/** Stores every block of the image. A block of the gap before its first address is sent as one fill byte. */
public final class FullCodec implements Codec {
    @Override
    public Encoding encode(DiffRequest request) {
        List<Encoding.Block> blocks = new ArrayList<>();
        for (int block = 0; block < request.layout().blocksFor(request.newImage().length); block++) {
            boolean isGap = request.layout().start(block + 1) <= request.leadBytes();
            blocks.add(new Encoding.Block(block, isGap ? new byte[] {request.newImage()[0]} : request.newBlock(block)));
        }
        return new Encoding(new byte[0], blocks);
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
