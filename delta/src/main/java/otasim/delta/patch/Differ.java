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
import otasim.delta.decode.PatchException;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;

/** Makes patches. None leaves here without having been applied once, within the ECU's RAM. */
public final class Differ {
    private Differ() {}

    /** The layout is the ECU's application area. */
    public static Patch diff(
            Method method, byte[] oldImage, byte[] newImage, BlockLayout layout, RamBudget budget, DiffHints hints) {
        return diff(method, oldImage, PlacedImage.raw(newImage), layout, budget, hints);
    }

    public static Patch diff(
            Method method, byte[] oldImage, PlacedImage placed, BlockLayout layout, RamBudget budget, DiffHints hints) {
        byte[] newImage = placed.flat();
        requireFit("old", oldImage, layout);
        requireFit("new", newImage, layout);
        if (newImage.length == 0) {
            throw new InvalidInputException("the new image is empty. Give a firmware image of at least one byte");
        }
        byte[] base = method == Method.FULL ? new byte[0] : oldImage;
        DiffRequest request = new DiffRequest(base, newImage, placed.leadBytes(), layout, budget.decoderBytes(), hints);
        Encoding encoding = method.codec().encode(request);

        Patch draft = assemble(method, request, encoding, block -> true);
        BitSet selfReading;
        try {
            selfReading = InPlaceApplier.apply(base, draft, budget).selfReadingBlocks();
        } catch (PatchException e) {
            if (e.kind() == PatchException.Kind.EXCEEDS_RAM) {
                throw new PatchException(e.kind(), "method " + method.label() + ": " + e.getMessage());
            }
            throw new IllegalStateException("the " + method.label() + " encoder made a patch that does not apply", e);
        }
        return assemble(method, request, encoding, selfReading::get);
    }

    private static Patch assemble(Method method, DiffRequest request, Encoding encoding, IntPredicate readsOwnBlock) {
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
                ImageId.of(request.oldImage()),
                ImageId.of(request.newImage()),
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
