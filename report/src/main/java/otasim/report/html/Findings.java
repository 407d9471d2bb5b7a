package otasim.report.html;

import static otasim.report.markup.Markup.element;

import java.util.List;
import java.util.stream.Stream;
import otasim.report.markup.Markup;
import otasim.report.markup.Markup.Element;

/** What a command found: the part of a report that the console shows too. */
public record Findings(String title, String headline, List<Tile> tiles, List<Element> sections) {
    /** A key figure. */
    public record Tile(String name, String figure, String remark) {}

    public Findings withSection(Element last) {
        return new Findings(
                title,
                headline,
                tiles,
                Stream.concat(sections.stream(), Stream.of(last)).toList());
    }

    public Element markup() {
        return element("div", "findings")
                .add(element("p", "headline").text(headline))
                .add(element("dl", "tiles")
                        .add(tiles.stream()
                                .map(tile -> element("div")
                                        .add(
                                                element("dt").text(tile.name()),
                                                element("dd", "tile-figure").text(tile.figure()),
                                                element("dd").text(tile.remark())))))
                .add(sections.stream());
    }

    public static Element section(String heading, String explanation, Markup... content) {
        return element("section")
                .add(element("h2").text(heading), element("p", "explanation").text(explanation))
                .add(content);
    }
}
