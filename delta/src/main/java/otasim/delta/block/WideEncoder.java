package otasim.delta.block;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.lzma.LzmaEncoder;
import otasim.delta.match.ApproximateMatcher;
import otasim.delta.match.Segment;

/**
 * Encodes blocks that may read any old block that is not rewritten yet. {@code substituted} does that up to four times,
 * with one more pattern each time. Its run without patterns is {@code wide-block}, and a block in which a new pattern
 * does not occur mostly gives the same stream as before, so both are kept.
 */
public final class WideEncoder {
    private record Compressed(byte[] stream, byte[] payload) {}

    private record Plain(Encoding encoding) {}

    private final DiffRequest request;
    private final Map<Integer, Compressed> latestByBlock = new ConcurrentHashMap<>();

    private WideEncoder(DiffRequest request) {
        this.request = request;
    }

    public static WideEncoder of(DiffRequest request) {
        return request.shared().once(WideEncoder.class, () -> new WideEncoder(request));
    }

    /** The encoding of the images as they are. */
    public Encoding plain() {
        return request.shared().once(Plain.class, this::encodePlain).encoding();
    }

    /** The payload for a stream of this block. */
    public byte[] compress(int block, byte[] stream) {
        Compressed latest = latestByBlock.get(block);
        if (latest == null || !Arrays.equals(latest.stream(), stream)) {
            latest = new Compressed(stream, LzmaEncoder.compress(stream));
            latestByBlock.put(block, latest);
        }
        return latest.payload();
    }

    private Plain encodePlain() {
        ApproximateMatcher matcher = new ApproximateMatcher(request.oldImage());
        return new Plain(new Encoding(new byte[0], BlockCodec.highestFirst(request, block -> {
            int start = request.layout().start(block);
            byte[] content = request.newBlock(block);
            List<Segment> segments =
                    matcher.match(content, start, request.layout().start(block + 1));
            return compress(
                    block,
                    BlockDelta.between(request.oldImage(), content, segments)
                            .toStream(start, IntUnaryOperator.identity()));
        })));
    }
}
