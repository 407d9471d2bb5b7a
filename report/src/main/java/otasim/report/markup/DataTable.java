package otasim.report.markup;

import static otasim.report.markup.Markup.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A table under construction. The first cell of each row is its heading. */
public final class DataTable {
    private final String alignments;
    private final Markup.Element head;
    private final List<Markup.Element> rows = new ArrayList<>();

    /** One letter for each column: {@code l} for words, {@code r} for figures, {@code c} for code. */
    public DataTable(String alignments, String... headings) {
        this.alignments = alignments;
        head = element("tr")
                .add(IntStream.range(0, headings.length)
                        .mapToObj(column -> element("th", alignments.charAt(column) == 'r' ? "figure" : "words")
                                .with("scope", "col")
                                .text(headings[column])));
    }

    public DataTable row(String... cells) {
        return row(new Markup.Text(cells[0]), Arrays.copyOfRange(cells, 1, cells.length));
    }

    public DataTable row(Markup heading, String... cells) {
        rows.add(element("tr")
                .add(cell(0).add(heading))
                .add(IntStream.range(0, cells.length).mapToObj(i -> cell(i + 1).text(cells[i]))));
        return this;
    }

    /** A narrow window scrolls it sideways, which the keyboard must be able to do too. */
    public Markup.Element markup() {
        return element("div", "table")
                .with("tabindex", "0")
                .add(element("table")
                        .add(element("thead").add(head), element("tbody").add(rows.stream())));
    }

    private Markup.Element cell(int column) {
        String style = switch (alignments.charAt(column)) {
            case 'r' -> "figure";
            case 'c' -> "code";
            default -> "words";
        };
        return column == 0 ? element("th", style).with("scope", "row") : element("td", style);
    }
}
