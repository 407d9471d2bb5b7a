package otasim.delta.codec;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import otasim.delta.layout.BlockLayout;

/**
 * Two images and the ECU that will turn one into the other.
 *
 * @param oldImage may be empty
 * @param leadBytes how much of the new image is only the erased gap before its first address
 * @param decoderRamBytes the most that the decoder may take; what it leaves lets the bus run ahead of the flash
 */
public record DiffRequest(
        byte[] oldImage,
        byte[] newImage,
        int leadBytes,
        BlockLayout layout,
        int decoderRamBytes,
        DiffHints hints,
        SharedWork shared) {
    /** The blocks of the new image whose bytes or length differ from the old image's, ascending. */
    public List<Integer> changedBlocks() {
        return IntStream.range(0, layout.blocksFor(newImage.length))
                .filter(this::isChanged)
                .boxed()
                .toList();
    }

    /** Where the new image's bytes in this block end. */
    public int newEnd(int block) {
        return layout.start(block) + layout.usedBytes(block, newImage.length);
    }

    public byte[] newBlock(int block) {
        return Arrays.copyOfRange(newImage, layout.start(block), newEnd(block));
    }

    private boolean isChanged(int block) {
        int start = layout.start(block);
        int end = newEnd(block);
        return layout.usedBytes(block, oldImage.length) != end - start
                || !Arrays.equals(oldImage, start, end, newImage, start, end);
    }
}
