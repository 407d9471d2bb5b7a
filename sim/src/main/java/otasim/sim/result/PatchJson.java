package otasim.sim.result;

import java.util.ArrayList;
import java.util.List;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;

/**
 * A patch, for {@code diff}, {@code compose} and {@code inspect}.
 *
 * @param headerBytes everything before the first block, {@code parameterBytes} included
 * @param blocks in the order in which they are rewritten
 */
public record PatchJson(
        String kind,
        int formatVersion,
        String method,
        int patchBytes,
        int oldImageBytes,
        String oldImageHash,
        int imageBytes,
        String imageHash,
        int headerBytes,
        int parameterBytes,
        int blocksChanged,
        List<Block> blocks) {
    /** One block's record. */
    public record Block(int index, int offset, int imageBytes, int patchBytes, boolean stored, boolean needsStaging) {}

    public static PatchJson of(Patch patch) {
        PatchHeader header = patch.header();
        List<Block> blocks = new ArrayList<>();
        for (BlockRecord block : patch.blocks()) {
            int recordBytes = patch.recordOffset(blocks.size() + 1) - patch.recordOffset(blocks.size());
            blocks.add(new Block(
                    block.index(),
                    patch.layout().start(block.index()),
                    patch.blockBytes(block),
                    recordBytes,
                    patch.isStored(block),
                    block.header().readsOwnBlock()));
        }
        return new PatchJson(
                "patch",
                PatchHeader.VERSION,
                patch.method().label(),
                patch.bytes().length,
                header.oldImage().bytes(),
                header.oldImage().hashHex(),
                header.newImage().bytes() - header.leadBytes(),
                header.newImage().hashHex(),
                patch.preambleBytes(),
                header.parameterBytes(),
                blocks.size(),
                blocks);
    }
}
