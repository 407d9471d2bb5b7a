package otasim.report.text;

import java.io.PrintWriter;
import otasim.delta.image.AddressRange;
import otasim.report.document.Table;
import otasim.sim.result.ImageResult;
import otasim.sim.text.Figures;

/** An image file, for a person. */
public final class ImageText {
    private static final int MAX_SEGMENTS_SHOWN = 40;

    private ImageText() {}

    public static void print(ImageResult image, PrintWriter out) {
        out.println("Image, " + image.format() + ": " + Figures.bytes(image.dataBytes()) + " in "
                + Figures.count(image.segments().size(), "segment") + ".");
        out.println();
        Table facts = new Table("ll").row("SHA-256 of the data", image.dataSha256());
        if (!image.hasAddresses()) {
            facts.row("Addresses", "none; it lies at the start of the flash");
        }
        image.machine().ifPresent(machine -> facts.row("Machine", machine));
        image.entryAddress().ifPresent(address -> facts.row("Entry", AddressRange.format(address)));
        TextLayout.print(facts, out);
        out.println();
        Table segments = new Table("llr").row("from", "up to", "bytes");
        image.segments().stream()
                .limit(MAX_SEGMENTS_SHOWN)
                .forEach(segment -> segments.row(
                        AddressRange.format(segment.address()),
                        AddressRange.format(segment.address() + segment.bytes()),
                        Figures.count(segment.bytes())));
        TextLayout.print(segments, out);
        if (image.segments().size() > MAX_SEGMENTS_SHOWN) {
            out.println("  --json lists the other segments.");
        }
    }
}
