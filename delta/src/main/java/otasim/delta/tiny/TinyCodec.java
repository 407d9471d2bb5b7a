package otasim.delta.tiny;

import java.util.List;
import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;
import otasim.delta.match.BlockOrder;
import otasim.delta.match.CopyPlanner;

/** The {@code tiny} method. The tables decide the cheapest tokens and the tokens the best tables, so it alternates. */
public final class TinyCodec implements Codec {
    private static final int MAX_PASSES = 3;

    @Override
    public Encoding encode(DiffRequest request) {
        MatchFinder finder = new MatchFinder(request.oldImage(), request.newImage());
        return new Encoding(
                new byte[0],
                BlockOrder.encode(
                        request,
                        CopyPlanner.align(request),
                        (turns, block) ->
                                payload(finder, new FlashView(request, turns, block), request.newBlock(block))));
    }

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        return new TinyDecoder(context);
    }

    private static byte[] payload(MatchFinder finder, FlashView flash, byte[] block) {
        Parser parser = new Parser(finder, flash, block);
        Tables prices = Tables.FIRST_GUESS;
        byte[] shortest = block;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            List<Token> tokens = parser.parse(prices);
            Tables best = Tables.bestFor(tokens, block);
            byte[] payload = best.write(tokens, block);
            shortest = payload.length < shortest.length ? payload : shortest;
            if (best.sameAs(prices)) {
                break;
            }
            prices = best;
        }
        return shortest;
    }
}
