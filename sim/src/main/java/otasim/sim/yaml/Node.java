package otasim.sim.yaml;

import java.util.List;
import java.util.Map;
import otasim.sim.text.Names;

/** A parsed document. Scalars stay text: the key that holds one decides its type, so {@code 010} is never octal. */
sealed interface Node {
    Location location();

    /** The text is empty where the file gives no value. */
    record Scalar(Location location, String text) implements Node {}

    record Sequence(Location location, List<Node> items) implements Node {}

    /** The entries are in file order, under their {@link Names#normal} keys. */
    record Mapping(Location location, Map<String, Entry> entries) implements Node {}

    record Entry(String writtenKey, Location location, Node value) {
        Entry with(Node newValue) {
            return new Entry(writtenKey, location, newValue);
        }
    }
}
