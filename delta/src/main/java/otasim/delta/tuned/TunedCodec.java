package otasim.delta.tuned;

import java.util.List;
import otasim.delta.codec.Codec;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;
import otasim.delta.match.BlockOrder;
import otasim.delta.match.Copy;
import otasim.delta.match.CopyPlanner;
import otasim.delta.match.ImagePair;
import otasim.delta.tuned.fit.ArchitectureDetector;
import otasim.delta.tuned.fit.MapFitter;
import otasim.delta.tuned.relocation.Architecture;
import otasim.delta.tuned.relocation.Relocation;
import otasim.delta.tuned.relocation.ShiftMap;

/**
 * The method that makes the smallest patches; docs/method-tuned.md describes it. The encoder aligns the images, fits the
 * relocations, orders the blocks, and then parses and codes each.
 */
public final class TunedCodec implements Codec {
    @Override
    public Encoding encode(DiffRequest request) {
        byte[] oldImage = request.oldImage();
        byte[] newImage = request.newImage();
        RamShares ram = RamShares.of(request.decoderRamBytes());
        List<Copy> alignment = CopyPlanner.align(request);
        Architecture architecture = ArchitectureDetector.detect(oldImage, newImage, alignment, request.hints());
        List<ShiftMap.Piece> pieces = MapFitter.fit(architecture, oldImage, newImage, alignment, ram.maxMapBytes());
        // The new image's targets do not move, so its form holds for every map.
        byte[] newForm = NormalForm.of(newImage, Relocation.of(architecture, pieces), true);
        if (!pieces.isEmpty()) {
            // With relocations predicted, code aligns that did not before, and shows more of them.
            alignment = CopyPlanner.align(relocated(request, newForm, Relocation.of(architecture, pieces)));
            pieces = MapFitter.fit(architecture, oldImage, newImage, alignment, ram.maxMapBytes());
        }
        Setup setup = new Setup(architecture, ram.modelSlots(pieces), pieces.size(), ShiftMap.groupCount(pieces));
        PatchWriter writer = new PatchWriter(request, setup, pieces);
        CopyPlanner planner =
                new CopyPlanner(relocated(request, newForm, Relocation.of(architecture, pieces)), alignment);
        return new Encoding(writer.parameters(), BlockOrder.encode(request, alignment, (turns, block) -> {
            int start = request.layout().start(block);
            int end = request.newEnd(block);
            return writer.payload(start, end, planner.parse(start, end, new FlashState(request, turns, block)));
        }));
    }

    @Override
    public BlockDecoder newDecoder(DecoderContext context) {
        return new TunedDecoder(context);
    }

    private static ImagePair relocated(DiffRequest request, byte[] newForm, Relocation relocation) {
        return ImagePair.plain(request.oldImage(), request.newImage())
                .withNormalForm(NormalForm.of(request.oldImage(), relocation, false), newForm, relocation);
    }
}
