package otasim.delta.image.container;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An element, with names stripped of their namespace prefix and text stripped of blanks at both ends. */
public record XmlElement(String name, Map<String, String> attributes, String text, List<XmlElement> children) {
    /** Empty if there is no such attribute. */
    public String attribute(String attributeName) {
        return attributes.getOrDefault(attributeName, "");
    }

    /** The elements at a path of names below this one. */
    public List<XmlElement> all(String... path) {
        List<XmlElement> found = List.of(this);
        for (String step : path) {
            found = found.stream()
                    .flatMap(element -> element.children.stream())
                    .filter(child -> child.name.equals(step))
                    .toList();
        }
        return found;
    }

    public Optional<XmlElement> first(String... path) {
        return all(path).stream().findFirst();
    }
}
