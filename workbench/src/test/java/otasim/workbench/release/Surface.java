package otasim.workbench.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * What users can rely on, as a set of facts. A test collects today's facts, and they must include all that the first
 * release's list has. So an addition passes, and a removal, a rename or a change of type fails.
 *
 * <p>In a list, the line {@code [subject]} is followed by lines of {@code group = item item ...}. The lists were written
 * from release 0.1.0 itself. Never regenerate one; give a later release a folder of its own.
 */
final class Surface {
    /** For example: the subject {@code simulate} has the item {@code --json} in its group {@code flags}. */
    record Fact(String subject, String group, String item) {
        @Override
        public String toString() {
            return "[" + subject + "] " + group + " = " + item;
        }
    }

    private final String list;
    private final Set<Fact> released = new LinkedHashSet<>();
    private final Set<Fact> today = new LinkedHashSet<>();
    private final StringBuilder complaints = new StringBuilder();

    Surface(String list) throws IOException, URISyntaxException {
        this.list = list;
        String subject = "";
        for (String line : Files.readAllLines(folder().resolve(list))) {
            if (line.startsWith("[")) {
                subject = line.substring(1, line.length() - 1);
            } else if (!line.isBlank() && !line.startsWith("#")) {
                String[] sides = line.split(" = ", 2);
                for (String item : sides[1].split(" ", -1)) {
                    released.add(new Fact(subject, sides[0], item));
                }
            }
        }
    }

    static Path folder() throws URISyntaxException {
        return Path.of(Surface.class.getResource("0.1.0").toURI());
    }

    Stream<Fact> released() {
        return released.stream();
    }

    List<String> subjects() {
        return released().map(Fact::subject).distinct().toList();
    }

    void add(String subject, String group, Object item) {
        today.add(new Fact(subject, group, item.toString()));
    }

    /** Adds each key as {@code name:type}, in the group of its object's path. An array's elements are named {@code *}. */
    void addKeys(String subject, JsonNode json) {
        addKeys(subject, "$", json);
    }

    /** What a command printed on stderr, which is shown if anything is missing. */
    void note(String command, String stderr) {
        if (!stderr.isBlank()) {
            complaints.append(command).append("\n    ").append(stderr);
        }
    }

    void assertNothingIsLost() {
        assertThat(released).as("the facts in %s", list).isNotEmpty();
        assertThat(released().filter(fact -> !today.contains(fact)))
                .as("%s%nwhat release 0.1.0 had in %s, and is missing now", complaints, list)
                .isEmpty();
    }

    private void addKeys(String subject, String path, JsonNode json) {
        json.forEachEntry((name, value) -> addKey(subject, path, name, value));
        if (json.isArray()) {
            json.forEach(element -> addKey(subject, path, "*", element));
        }
    }

    private void addKey(String subject, String path, String name, JsonNode value) {
        add(subject, path, name + ":" + value.getNodeType().name().toLowerCase(Locale.ROOT));
        // A number may become whole, but a reader of whole numbers breaks on a fraction.
        if (value.isIntegralNumber()) {
            add(subject, path, name + ":integer");
        }
        addKeys(subject, path + "." + name, value);
    }
}
