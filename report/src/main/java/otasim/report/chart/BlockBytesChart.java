package otasim.report.chart;

import static otasim.report.markup.Markup.element;

import java.util.Arrays;
import java.util.stream.IntStream;
import otasim.report.markup.Markup.Element;
import otasim.sim.result.PatchResult;
import otasim.sim.text.Figures;

/** The patch's bytes for each erase block of the new image. */
public final class BlockBytesChart {
    /** With more blocks than this, neighbours share a column. */
    private static final int MAX_COLUMNS = 256;

    private static final int MAX_LABELS = 12;
    private static final double COLUMN_FILL = 0.8;

    private BlockBytesChart() {}

    public static Element of(PatchResult patch) {
        int blocks = patch.layout().blocksFor(patch.header().newImage().bytes());
        int blocksPerColumn = (blocks - 1) / MAX_COLUMNS + 1;
        long[] bytes = new long[(blocks - 1) / blocksPerColumn + 1];
        patch.blocks().forEach(block -> bytes[block.index() / blocksPerColumn] += block.patchBytes());
        long most = Arrays.stream(bytes).max().orElse(0);
        Element plot = Svg.plot(
                        "columns",
                        patch.blocks().size() + " of " + blocks + " blocks change; the tallest column is "
                                + Figures.bytes(most))
                .add(IntStream.range(0, bytes.length)
                        .filter(column -> bytes[column] > 0)
                        .mapToObj(column -> {
                            double height = (double) bytes[column] / most;
                            return Svg.box(
                                            "request",
                                            (column + (1 - COLUMN_FILL) / 2) / bytes.length,
                                            1 - height,
                                            COLUMN_FILL / bytes.length,
                                            height)
                                    .add(Svg.tooltip(
                                            nameOf(column, blocksPerColumn) + ": " + Figures.bytes(bytes[column])));
                        }));
        return element("div", "chart blocks")
                .add(
                        Svg.row(
                                blocksPerColumn == 1 ? "Bytes sent" : "Bytes per " + blocksPerColumn + " blocks",
                                plot,
                                Figures.bytes(most)),
                        Svg.row("Block", labels(bytes.length, blocksPerColumn), ""));
    }

    private static String nameOf(int column, int blocksPerColumn) {
        return blocksPerColumn == 1 ? "Block " + column : blocksPerColumn + " blocks from " + column * blocksPerColumn;
    }

    private static Element labels(int columns, int blocksPerColumn) {
        int stride = (columns - 1) / MAX_LABELS + 1;
        return element("svg", "axis")
                .with("aria-hidden", "true")
                .add(IntStream.iterate(0, column -> column < columns, column -> column + stride)
                        .mapToObj(column -> element("text")
                                .with("x", Svg.percent((column + 0.5) / columns))
                                .with("y", "75%")
                                .with("text-anchor", "middle")
                                .text(Integer.toString(column * blocksPerColumn))));
    }
}
