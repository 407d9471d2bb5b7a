package otasim.delta.patch;

import java.util.stream.IntStream;
import otasim.delta.decode.Arena;
import otasim.delta.layout.BlockLayout;

/**
 * Of the blocks that are gaps of the old image, those that the new one has filled so far: a bit for each block up to the
 * last of them. A resumed download does not repeat the finished records, so the header says when each is filled.
 */
final class FilledGaps {
    private final Arena arena;
    private byte[] bits = new byte[0];

    FilledGaps(Arena arena) {
        this.arena = arena;
    }

    static int ramBytes(PatchHeader header, BlockLayout layout) {
        return IntStream.range(0, layout.blockCount())
                .filter(block -> header.fillsGap(layout, block))
                .map(block -> block / Byte.SIZE + 1)
                .max()
                .orElse(0);
    }

    void announce(int block, boolean isFilled) {
        if (block / Byte.SIZE >= bits.length) {
            bits = arena.extend("filled gaps", bits, block / Byte.SIZE + 1 - bits.length);
        }
        if (isFilled) {
            markWritten(block);
        }
    }

    void markWritten(int block) {
        if (block / Byte.SIZE < bits.length) {
            bits[block / Byte.SIZE] |= (byte) (1 << (block % Byte.SIZE));
        }
    }

    boolean contains(int block) {
        return block / Byte.SIZE < bits.length && (bits[block / Byte.SIZE] & 1 << (block % Byte.SIZE)) != 0;
    }
}
