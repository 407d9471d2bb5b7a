package otasim.ecu.inplace;

import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import otasim.delta.layout.BlockLayout;
import otasim.ecu.flash.Activity;

/**
 * Finds room in code flash for a block's new bytes while its old bytes are still needed. The block is decoded into that
 * room and checked there before its own place is erased, so that a boot can finish the copy after a power cut.
 *
 * <p>Any block that the patch leaves free can serve. These are used in turn to spread the wear, and the journal
 * keeps the position across boots. Several small blocks are staged one after another in a large one, to save erases.
 * An erase from before the current download is never relied on, because a cut may have left it incomplete.
 */
final class StagingArea {
    private static final int NO_BLOCK = -1;

    private final CodeFlash code;
    private final BlockLayout layout;
    private final int pieceBytes;
    private IntPredicate isFree = any -> false;
    private int block;
    private int freeOffset;
    private boolean restIsErased;
    private int erasedAheadBlock = NO_BLOCK;

    StagingArea(CodeFlash code, BlockLayout layout, int pieceBytes) {
        this.pieceBytes = pieceBytes;
        this.code = code;
        this.layout = layout;
    }

    /** Takes up the position that the journal holds at the end of a boot. */
    void continueAfter(int lastUsedOffset) {
        block = layout.blockAt(lastUsedOffset);
        useUpTo(lastUsedOffset + 1);
    }

    /** Starts a download that leaves these blocks free. */
    void open(IntPredicate freeBlocks) {
        isFree = freeBlocks;
        restIsErased = false;
        erasedAheadBlock = NO_BLOCK;
    }

    boolean canHold(int bytes) {
        return nextBlockFor(bytes) != NO_BLOCK;
    }

    /** Gives the offset of erased room for so many bytes. Whatever was staged earlier must have been installed. */
    void allocate(int bytes, IntConsumer then) {
        if (restIsErased && hasRoomFor(bytes)) {
            then.accept(take(bytes));
            return;
        }
        // After a cut this picks the block that was being staged into, so that its torn cells are erased at once.
        block = hasRoomFor(bytes) ? block : nextBlockFor(bytes);
        freeOffset = layout.start(block);
        boolean erased = block == erasedAheadBlock;
        erasedAheadBlock = NO_BLOCK;
        restIsErased = true;
        if (erased) {
            then.accept(take(bytes));
        } else {
            code.erase(block, Activity.Purpose.STAGING, () -> then.accept(take(bytes)));
        }
    }

    int lastUsedOffset() {
        return Math.min(freeOffset, layout.start(block + 1)) - 1;
    }

    /** Moves on from a block that failed to program, or that the last update used. */
    void skipRestOfBlock() {
        freeOffset = layout.start(block + 1);
    }

    /** Uses a wait for input to erase the block that the next allocation will need. False means that there is nothing to do. */
    boolean eraseAhead(int expectedBytes, Runnable then) {
        int next = nextBlockFor(expectedBytes);
        if (hasRoomFor(expectedBytes) || erasedAheadBlock != NO_BLOCK || next == block || next == NO_BLOCK) {
            return false;
        }
        erasedAheadBlock = next;
        code.erase(next, Activity.Purpose.STAGING, then);
        return true;
    }

    private boolean hasRoomFor(int bytes) {
        return isFree.test(block) && freeOffset + bytes <= layout.start(block + 1);
    }

    private int take(int bytes) {
        int offset = freeOffset;
        useUpTo(offset + bytes);
        return offset;
    }

    private void useUpTo(int offset) {
        freeOffset = offset + Math.floorMod(layout.start(block) - offset, pieceBytes);
    }

    private int nextBlockFor(int bytes) {
        return IntStream.rangeClosed(1, layout.blockCount())
                .map(step -> (block + step) % layout.blockCount())
                .filter(next -> layout.size(next) >= bytes && isFree.test(next))
                .findFirst()
                .orElse(NO_BLOCK);
    }
}
