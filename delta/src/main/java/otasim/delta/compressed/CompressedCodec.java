package otasim.delta.compressed;

import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.BlockOutput;
import otasim.delta.decode.DecoderContext;
import otasim.delta.lzma.LzmaDecoder;
import otasim.delta.lzma.LzmaEncoder;
import otasim.delta.match.Parallel;

/**
 * Packs each block of the new image with the reduced LZMA, and needs no old image. Most ECUs that compress at all do the
 * like, so this is what a delta has to beat.
 */
public final class CompressedCodec implements Codec {
    @Override
    public Encoding encode(DiffRequest request) {
        return new Encoding(
                new byte[0],
                Parallel.map(
                        request.imageBlocks(),
                        block -> new Encoding.Block(block, LzmaEncoder.compress(request.newBlock(block)))));
    }

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        LzmaDecoder lzma = new LzmaDecoder(context.arena(), context.input()::next, context.work());
        BlockOutput output = context.output();
        return new BlockDecoder() {
            @Override
            public void beginBlock(int block) {
                lzma.begin();
            }

            @Override
            public void step() {
                if (lzma.pendingBytes() == 0) {
                    lzma.readPacket();
                }
                while (lzma.pendingBytes() > 0 && output.roomBytes() > 0) {
                    output.put(lzma.next());
                }
            }
        };
    }
}
