package otasim.delta.tuned;

import java.util.List;
import otasim.delta.codec.DiffRequest;
import otasim.delta.codec.Encoding;
import otasim.delta.tuned.fit.ArchitectureDetector;
import otasim.delta.tuned.fit.MapFitter;
import otasim.delta.tuned.parse.BlockOrder;
import otasim.delta.tuned.parse.Copy;
import otasim.delta.tuned.parse.CopyPlanner;
import otasim.delta.tuned.parse.ImagePair;
import otasim.delta.tuned.parse.Parallel;
import otasim.delta.tuned.relocation.Architecture;
import otasim.delta.tuned.relocation.Relocation;
import otasim.delta.tuned.relocation.ShiftMap;

/** The host's half: aligns the images, fits the relocations, orders the blocks, then parses and codes each. */
final class TunedEncoder {
    private TunedEncoder() {}

    static Encoding encode(DiffRequest request) {
        byte[] oldImage = request.oldImage();
        byte[] newImage = request.newImage();
        RamShares ram = RamShares.of(request.decoderRamBytes());

        ImagePair images = ImagePair.plain(oldImage, newImage);
        List<Copy> alignment = CopyPlanner.align(images);
        Architecture architecture = ArchitectureDetector.detect(oldImage, newImage, alignment, request.hints());
        List<ShiftMap.Piece> pieces = MapFitter.fit(architecture, oldImage, newImage, alignment, ram.maxMapBytes());
        if (!pieces.isEmpty()) {
            // With relocations predicted, code aligns that did not before, and shows more of them.
            alignment = CopyPlanner.align(images.relocated(Relocation.of(architecture, pieces)));
            pieces = MapFitter.fit(architecture, oldImage, newImage, alignment, ram.maxMapBytes());
        }

        Setup setup = new Setup(architecture, ram.modelSlots(pieces), pieces.size(), ShiftMap.groupCount(pieces));
        PatchWriter writer = new PatchWriter(request, setup, pieces);
        List<Integer> order = BlockOrder.choose(request.layout(), request.changedBlocks(), alignment);
        CopyPlanner planner = new CopyPlanner(
                images.relocated(Relocation.of(architecture, pieces)), request.layout(), order, alignment);
        return new Encoding(writer.parameters(), Parallel.map(order.size(), turn -> {
            int block = order.get(turn);
            return new Encoding.Block(block, writer.payload(block, planner.parse(block)));
        }));
    }
}
