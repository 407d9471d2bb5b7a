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

    public byte[] newBlock(int block) {
        int start = layout.start(block);
        return Arrays.copyOfRange(newImage, start, start + layout.usedBytes(block, newImage.length));
    }

    private boolean isChanged(int block) {
        int start = layout.start(block);
        int end = start + layout.usedBytes(block, newImage.length);
        return layout.usedBytes(block, oldImage.length) != end - start
                || !Arrays.equals(oldImage, start, end, newImage, start, end);
    }
}
