package otasim.delta.patch;

import otasim.delta.decode.ByteSource;
import otasim.delta.layout.BlockLayout;

/**
 * The flash as a decoder may see it. Gaps, preserved bytes and staged copies differ from unit to unit, and may not even
 * be readable. So whatever is no image's byte at the time reads as the erased value, which is what the encoder assumed.
 */
final class MaskedFlash implements ByteSource {
    private final ByteSource flash;
    private final PatchHeader header;
    private final BlockLayout layout;

    private final FilledGaps filledGaps;

    MaskedFlash(ByteSource flash, PatchHeader header, BlockLayout layout, FilledGaps filledGaps) {
        this.flash = flash;
        this.header = header;
        this.layout = layout;
        this.filledGaps = filledGaps;
    }

    @Override
    public int read(int offset) {
        ImageId old = header.oldImage();
        boolean isOld = offset < old.bytes() && !old.holes().contains(offset);
        return isOld || mayBeNew(offset)
                ? flash.read(offset)
                : header.surroundings().erasedValue();
    }

    /** Past the old image's end, an encoder reads only what is written. */
    private boolean mayBeNew(int offset) {
        int block = layout.blockAt(offset);
        return !header.newImage().holes().contains(offset)
                && !header.surroundings().isSpare(block)
                && (filledGaps.contains(block) || !header.fillsGap(layout, block));
    }
}
