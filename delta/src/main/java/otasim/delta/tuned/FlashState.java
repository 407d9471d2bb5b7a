package otasim.delta.tuned;

import java.util.Arrays;
import java.util.List;
import otasim.delta.codec.DiffRequest;
import otasim.delta.layout.BlockLayout;
import otasim.delta.match.CopyLimit;
import otasim.delta.match.Source;
import otasim.delta.tuned.relocation.Predictor;

/** What flash holds when each block's turn comes. */
final class FlashState {
    private static final int NEVER = -1;

    private final BlockLayout layout;
    private final int oldBytes;
    private final int newBytes;
    private final int[] turns;

    FlashState(DiffRequest request, List<Integer> order) {
        layout = request.layout();
        oldBytes = request.oldImage().length;
        newBytes = request.newImage().length;
        turns = new int[layout.blockCount()];
        Arrays.fill(turns, NEVER);
        for (int turn = 0; turn < order.size(); turn++) {
            turns[order.get(turn)] = turn;
        }
    }

    CopyLimit limitOf(int block) {
        int blockEnd = layout.start(block) + layout.usedBytes(block, newBytes);
        return (source, position) -> limit(block, blockEnd, source, position);
    }

    private int limit(int block, int blockEnd, int source, int position) {
        int offset = Source.offset(source);
        boolean isNew = Source.isNew(source);
        int imageBytes = isNew ? newBytes : oldBytes;
        int from = position + offset;
        if (from < 0 || from >= imageBytes || (isNew && offset >= 0 && from < blockEnd)) {
            return position;
        }
        int wantedEnd = Math.min(imageBytes, blockEnd + offset);
        for (int read = layout.blockAt(from); layout.start(read) < wantedEnd; read++) {
            if (turns[read] != NEVER && read != block && isNew != turns[read] < turns[block]) {
                // The predictor reads ahead of the byte at which it learns that the copy has ended.
                return layout.start(read) - offset - Predictor.WINDOW_BYTES;
            }
        }
        return wantedEnd - offset;
    }
}
