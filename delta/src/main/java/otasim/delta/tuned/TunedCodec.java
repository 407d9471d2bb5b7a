package otasim.delta.tuned;

import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;

/** The method that makes the smallest patches; docs/method-tuned.md describes it. */
public final class TunedCodec implements Codec {
    @Override
    public Encoding encode(DiffRequest request) {
        return TunedEncoder.encode(request);
    }

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        return new TunedDecoder(context);
    }
}
