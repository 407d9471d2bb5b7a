package otasim.report.document;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import otasim.sim.text.Quoted;

/** Rows of text in aligned columns. The first cell of a row names it. */
public final class Table implements Document.Part {
    /** {@code link} is where a page leads from the row's name. */
    public record Row(List<String> cells, Optional<String> link) {}

    private final String columns;
    private final List<String> headings;
    private final List<Row> rows = new ArrayList<>();

    /**
     * Takes a letter for each column: {@code l} for words, {@code r} for figures, {@code c} for code, and {@code b} for a
     * bar drawn with characters, which a page leaves out. Headings are optional, and in lower case.
     */
    public Table(String columns, String... headings) {
        this.columns = columns;
        this.headings = List.of(headings);
    }

    public Table row(String... cells) {
        return row(Optional.empty(), cells);
    }

    public Table row(Optional<String> link, String... cells) {
        rows.add(new Row(Arrays.stream(cells).map(Quoted::visible).toList(), link));
        return this;
    }

    public String columns() {
        return columns;
    }

    public List<String> headings() {
        return headings;
    }

    public List<Row> rows() {
        return rows;
    }
}
