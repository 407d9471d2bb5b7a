package otasim.delta.image;

import java.util.Comparator;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;
import otasim.delta.layout.Extents.Extent;

/**
 * A code flash as an update sees it.
 *
 * @param protectedBytes never erased, programmed or used for staging, and so neither are the blocks that hold them
 * @param preserved each unit's own bytes: they survive the rewriting of their block, and no check of an image covers them
 * @param maxHoles how many gaps of whole blocks, and protected and preserved ranges, the ECU can keep track of
 */
public record FlashMap(
        BlockLayout layout,
        AddressMap addresses,
        int erasedValue,
        Extents protectedBytes,
        Extents preserved,
        int maxHoles) {
    /** An ECU keeps an image's holes in RAM, and in each record of its journal. */
    public static final int MAX_HOLES = 63;

    public FlashMap(
            BlockLayout layout, AddressMap addresses, int erasedValue, Extents protectedBytes, Extents preserved) {
        this(layout, addresses, erasedValue, protectedBytes, preserved, MAX_HOLES);
    }

    /** A flash at address 0 that erases to ones, and all of which may be rewritten. */
    public static FlashMap of(BlockLayout layout) {
        return new FlashMap(layout, AddressMap.of(0, layout.totalBytes()), 0xFF, Extents.NONE, Extents.NONE);
    }

    /** Whether the ECU's journal is so small that it can record an image only by the short hash of patch format 1. */
    public boolean recordsOnlyShortHash() {
        return maxHoles < 0;
    }

    public Extents protectedBlocks() {
        return protectedBytes.wholeBlocks(layout);
    }

    /**
     * Lays an image into the flash, or refuses one with bytes outside it. One without addresses lies at the start.
     *
     * @param rebase move the image's first byte to the first block that is not protected
     */
    public PlacedImage place(FirmwareImage image, boolean rebase) {
        return new Placing(this, image).place(rebase);
    }

    /** The part of an image that an update may install: without protected blocks, and with preserved bytes as erased. */
    public PlacedImage application(PlacedImage image) {
        PlacedImage open = image.without(protectedBlocks(), erasedValue);
        return preserved.isEmpty() ? open : open.with(preserved.fill(open.flat().clone(), 0, erasedValue), open.data());
    }

    /**
     * The blocks that an image leaves alone, up to its end. If it has more such gaps than the ECU can keep track of, the
     * smallest count as part of it, and are erased.
     */
    public Extents gapsOf(Extents data) {
        Extents empty = Extents.of(0, data.end()).minus(data.wholeBlocks(layout));
        Extents reserved = protectedBlocks().union(preserved).minus(empty.intersect(Extents.of(0, data.start())));
        List<Extent> inner = empty.list().stream()
                .filter(gap -> gap.start() > 0 && !reserved.overlaps(gap.start(), gap.end()))
                .sorted(Comparator.comparingInt(Extent::bytes).reversed())
                .toList();
        return empty.minus(Extents.of(
                inner.stream().skip(Math.max(0, maxHoles - reserved.count())).toList()));
    }

    /** A new image may hold protected blocks only as the old one has them. */
    public void requireProtectedUnchanged(PlacedImage oldImage, PlacedImage newImage) {
        byte[] before = oldImage.flat();
        for (Extent part :
                newImage.data().intersect(protectedBlocks()).minus(preserved).list()) {
            for (int offset = part.start(); offset < part.end(); offset++) {
                if (newImage.flat()[offset] != (offset < before.length ? before[offset] : (byte) erasedValue)) {
                    throw changesProtected(offset, newImage.linkAddress().isPresent());
                }
            }
        }
    }

    private InvalidInputException changesProtected(int offset, boolean hasAddresses) {
        Extents block = Extents.ofBlock(layout, layout.blockAt(offset));
        Extents ranges = Extents.of(protectedBytes.list().stream()
                .filter(range -> block.overlaps(range.start(), range.end()))
                .toList());
        return new InvalidInputException(
                "the new image would change " + AddressRange.format(addresses.addressOf(offset))
                        + (ranges.contains(offset) ? ", in" : ", which shares an erase block with")
                        + " the protected range "
                        + addresses.describe(ranges) + ". "
                        + (hasAddresses
                                ? "Link it elsewhere, or leave those bytes out with --keep"
                                : "A file without addresses lies at the start of flash; if it is only the application, add --rebase"));
    }
}
