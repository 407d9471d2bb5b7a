package otasim.report.markup;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A piece of a page. A report writes it as HTML; the console sends it as JSON, and the browser builds the same nodes. */
public sealed interface Markup {
    /** Words, which may be a user's. */
    record Text(String text) implements Markup {}

    /** An HTML or SVG element. Its tag and its attributes' names are never a user's. */
    record Element(String tag, Map<String, String> attributes, List<Markup> children) implements Markup {
        public Element with(String name, String value) {
            Map<String, String> more = new LinkedHashMap<>(attributes);
            more.put(name, value);
            return new Element(tag, more, children);
        }

        public Element text(String words) {
            return add(new Text(words));
        }

        public Element add(Markup... more) {
            return add(Arrays.stream(more));
        }

        public Element add(Stream<? extends Markup> more) {
            return new Element(
                    tag,
                    attributes,
                    Stream.<Markup>concat(children.stream(), more).toList());
        }
    }

    /** The words, as a link if there is an address. */
    static Markup linked(String words, Optional<String> address) {
        return address.<Markup>map(href -> element("a").with("href", href).text(words))
                .orElse(new Text(words));
    }

    static Element element(String tag) {
        return new Element(tag, Map.of(), List.of());
    }

    static Element element(String tag, String classes) {
        return element(tag).with("class", classes);
    }
}
