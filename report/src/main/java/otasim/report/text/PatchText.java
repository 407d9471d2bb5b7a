package otasim.report.text;

import java.io.PrintWriter;
import java.util.List;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;
import otasim.sim.result.PatchJson;
import otasim.sim.text.Figures;

/** A patch, for a person. */
public final class PatchText {
    private static final int BAR_WIDTH = 30;

    private PatchText() {}

    public static String summary(Patch patch) {
        int imageBytes = patch.header().newImage().bytes() - patch.header().leadBytes();
        return Figures.bytes(patch.bytes().length) + " by " + patch.method().label() + ", "
                + Figures.percent(patch.bytes().length, imageBytes) + " of the image; "
                + patch.blocks().size() + " of "
                + Figures.count(
                        patch.layout().blocksFor(patch.header().newImage().bytes()), "block") + " change";
    }

    /** Shows where the bytes go, block by block. */
    public static void print(Patch patch, PrintWriter out) {
        PatchHeader header = patch.header();
        out.println("Patch, format " + PatchHeader.VERSION + ": " + summary(patch) + ".");
        out.println();
        new Table("ll")
                .row(
                        "From",
                        header.oldImage().equals(ImageId.EMPTY)
                                ? "any state of the ECU"
                                : header.oldImage().toString())
                .row("To", header.newImage().toString())
                .row("Erase blocks", patch.layout().toString())
                .row(
                        "Header",
                        Figures.bytes(patch.preambleBytes()) + ", of which " + Figures.count(header.parameterBytes())
                                + " are the method's parameters")
                .print(out);
        List<PatchJson.Block> blocks = PatchJson.of(patch).blocks();
        if (blocks.isEmpty()) {
            return;
        }
        int largestBytes =
                blocks.stream().mapToInt(PatchJson.Block::patchBytes).max().orElseThrow();
        Table table = new Table("rlrrrll").row("block", "offset", "image bytes", "patch bytes", "of patch", "written");
        for (PatchJson.Block block : blocks) {
            table.row(
                    Integer.toString(block.index()),
                    Figures.address(block.offset()),
                    Figures.count(block.imageBytes()),
                    Figures.count(block.patchBytes()),
                    Figures.percent(block.patchBytes(), patch.bytes().length),
                    way(block),
                    Figures.bar(block.patchBytes(), largestBytes, BAR_WIDTH));
        }
        out.println();
        out.println("In the order in which the ECU rewrites them:");
        table.print(out);
    }

    private static String way(PatchJson.Block block) {
        if (block.stored()) {
            return "as stored";
        }
        return block.needsStaging() ? "via staging" : "directly";
    }
}
