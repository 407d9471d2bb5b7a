package otasim.delta.patch;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;
import otasim.delta.codec.DiffHints;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.codec.SharedWork;
import otasim.delta.decode.PatchException;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;

/**
 * Makes the patches from one image to another. None leaves here without having been applied once, within the ECU's RAM.
 *
 * <p>Several threads may use one instance at once. Work that methods have in common is done once and kept for the life
 * of the instance, so the images must not change meanwhile.
 */
public final class Differ {
    private final DiffRequest request;
    private final RamBudget budget;
    private final ImageId oldId;
    private final ImageId newId;

    /** The layout is the ECU's application area. Images that do not fit it are refused here. */
    public Differ(byte[] oldImage, PlacedImage newImage, BlockLayout layout, RamBudget budget, DiffHints hints) {
        byte[] flat = newImage.flat();
        requireFit("old", oldImage, layout);
        requireFit("new", flat, layout);
        if (flat.length == 0) {
            throw new InvalidInputException("the new image is empty. Give a firmware image of at least one byte");
        }
        request = new DiffRequest(
                oldImage, flat, newImage.leadBytes(), layout, budget.decoderBytes(), hints, new SharedWork());
        this.budget = budget;
        oldId = ImageId.of(oldImage);
        newId = ImageId.of(flat);
    }

    public static Patch diff(
            Method method, byte[] oldImage, byte[] newImage, BlockLayout layout, RamBudget budget, DiffHints hints) {
        return diff(method, oldImage, PlacedImage.raw(newImage), layout, budget, hints);
    }

    public static Patch diff(
            Method method, byte[] oldImage, PlacedImage placed, BlockLayout layout, RamBudget budget, DiffHints hints) {
        return new Differ(oldImage, placed, layout, budget, hints).diff(method);
    }

    public Patch diff(Method method) {
        Encoding encoding = method.codec().encode(request);
        // Only decoding shows which blocks read their own old bytes, so the trial patch says that all do.
        Patch trial = assemble(method, encoding, block -> true);
        BitSet selfReading;
        try {
            selfReading =
                    InPlaceApplier.apply(request.oldImage(), trial, budget).selfReadingBlocks();
        } catch (PatchException e) {
            if (e.kind() == PatchException.Kind.EXCEEDS_RAM) {
                throw new PatchException(e.kind(), "method " + method.label() + ": " + e.getMessage());
            }
            throw new IllegalStateException("the " + method.label() + " encoder made a patch that does not apply", e);
        }
        return assemble(method, encoding, selfReading::get);
    }

    private Patch assemble(Method method, Encoding encoding, IntPredicate readsOwnBlock) {
        List<BlockRecord> records = new ArrayList<>();
        for (Encoding.Block block : encoding.blocks()) {
            byte[] content = request.newBlock(block.index());
            records.add(
                    block.payload().length >= content.length
                            ? BlockRecord.stored(block.index(), content)
                            : BlockRecord.of(
                                    block.index(),
                                    readsOwnBlock.test(block.index()),
                                    Checksums.crc32(content),
                                    block.payload()));
        }
        return new Patch(
                method,
                request.layout(),
                method == Method.FULL ? ImageId.EMPTY : oldId,
                newId,
                request.leadBytes(),
                encoding.parameters(),
                records);
    }

    private static void requireFit(String which, byte[] image, BlockLayout layout) {
        if (image.length > layout.totalBytes()) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "the %s image has %,d bytes, but the ECU's application area holds %,d. Choose a larger ECU with"
                            + " --ecu",
                    which,
                    image.length,
                    layout.totalBytes()));
        }
    }
}
