package otasim.report.markup;

import java.util.Set;
import otasim.sim.text.Quoted;

/** Writes markup as HTML. */
public final class Html {
    private static final Set<String> VOID_TAGS = Set.of("meta", "link");

    private Html() {}

    public static String of(Markup markup) {
        StringBuilder html = new StringBuilder();
        write(markup, html);
        return html.toString();
    }

    private static void write(Markup markup, StringBuilder html) {
        if (markup instanceof Markup.Text text) {
            escape(text.text(), html);
        } else if (markup instanceof Markup.Element element) {
            html.append('<').append(element.tag());
            element.attributes().forEach((name, value) -> {
                html.append(' ').append(name).append("=\"");
                escape(value, html);
                html.append('"');
            });
            html.append('>');
            if (!VOID_TAGS.contains(element.tag())) {
                element.children().forEach(child -> write(child, html));
                html.append("</").append(element.tag()).append('>');
            }
        }
    }

    private static void escape(String text, StringBuilder html) {
        for (char character : Quoted.visible(text).toCharArray()) {
            switch (character) {
                case '<' -> html.append("&lt;");
                case '>' -> html.append("&gt;");
                case '&' -> html.append("&amp;");
                case '"' -> html.append("&quot;");
                default -> html.append(character);
            }
        }
    }
}
