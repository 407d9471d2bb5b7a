package otasim.delta.tiny;

import java.util.Arrays;
import otasim.delta.codec.DiffRequest;
import otasim.delta.layout.BlockLayout;

/** What the flash holds while one block is being rebuilt, as the encoder must know it. */
final class FlashView {
    static final int UNDEFINED = -1;

    private final DiffRequest request;
    private final BlockLayout layout;
    private final int[] turns;
    private final int block;
    private final int blockEnd;

    /** {@code turns} gives each block's place in the order of rewriting, past the last for one that is left alone. */
    FlashView(DiffRequest request, int[] turns, int block) {
        this.request = request;
        this.turns = turns;
        this.block = block;
        layout = request.layout();
        blockEnd = request.newEnd(block);
    }

    int start() {
        return layout.start(block);
    }

    int end() {
        return blockEnd;
    }

    int read(int offset) {
        if (offset < 0 || offset >= layout.totalBytes()) {
            return UNDEFINED;
        }
        byte[] image = imageIn(layout.blockAt(offset), false);
        return offset < image.length ? image[offset] & 0xFF : UNDEFINED;
    }

    /**
     * How many bytes from {@code source} on equal the new image's from {@code target} on, up to the end of the block.
     *
     * @param readsOutput whether offsets in this block mean its new bytes rather than its old ones
     */
    int matchBytes(int source, int target, boolean readsOutput) {
        int length = 0;
        while (source >= 0 && source + length < layout.totalBytes() && target + length < blockEnd) {
            int from = source + length;
            int sourceBlock = from >= start() && from < blockEnd ? block : layout.blockAt(from);
            byte[] image = imageIn(sourceBlock, readsOutput);
            int span =
                    Math.min(Math.min(image.length, layout.start(sourceBlock + 1)) - from, blockEnd - target - length);
            int to = target + length;
            if (span <= 0 || image[from] != request.newImage()[to]) {
                break;
            }
            int mismatch = Arrays.mismatch(image, from, from + span, request.newImage(), to, to + span);
            if (mismatch >= 0) {
                return length + mismatch;
            }
            length += span;
        }
        return length;
    }

    private byte[] imageIn(int other, boolean readsOutput) {
        boolean isNew = other == block ? readsOutput : turns[other] < turns[block];
        return isNew ? request.newImage() : request.oldImage();
    }
}
