package otasim.report.chart;

import static otasim.report.markup.Markup.element;

import java.util.Locale;
import otasim.report.markup.Markup.Element;

/** Shapes placed by shares of their plot, so that a chart fits any width while its lettering keeps its size. */
final class Svg {
    private Svg() {}

    static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f%%", 100 * share);
    }

    static Element plot(String classes, String description) {
        return element("svg", classes).with("role", "img").with("aria-label", description);
    }

    /** All four are shares of the plot, from its top left corner. */
    static Element box(String classes, double x, double y, double width, double height) {
        return element("rect", classes)
                .with("x", percent(x))
                .with("y", percent(y))
                .with("width", percent(width))
                .with("height", percent(height));
    }

    static Element upright(String classes, double x) {
        return element("line", classes)
                .with("x1", percent(x))
                .with("x2", percent(x))
                .with("y1", "0")
                .with("y2", "100%");
    }

    static Element tooltip(String words) {
        return element("title").text(words);
    }

    /** One row of a chart: its name, its plot and its figure. */
    static Element row(String name, Element plot, String figure) {
        return element("div", "chart-row")
                .add(
                        element("span", "chart-name").text(name),
                        plot,
                        element("span", "chart-figure").text(figure));
    }
}
