package otasim.sim.yaml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.parser.Parser;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;

/** Builds nodes from the parser's events, and stops at the first one that passes a limit. */
final class NodeBuilder {
    private static final String MERGE_KEY = "<<";
    private static final String STANDARD_TAGS = "tag:yaml.org,2002:";
    private static final char UNDECODABLE = '\uFFFD';
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

    /** An anchored node, with what it adds to the limits each time an alias repeats it. */
    private record Anchored(Node node, int nodeCount, int height) {}

    private final String file;
    private final Yaml.Dialect dialect;
    private final Parser parser;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int nodeCount;
    private int aliasCount;
    private int deepest;

    NodeBuilder(String file, Yaml.Dialect dialect, Parser parser) {
        this.file = file;
        this.dialect = dialect;
        this.parser = parser;
    }

    /** The file's one document. Empty ones around it, as a stray {@code ---} makes, do not count. */
    Node document() {
        Node found = null;
        parser.next();
        while (parser.next().getEventId() == Event.ID.DocumentStart) {
            Node root = node(1);
            parser.next();
            if (root instanceof Node.Scalar scalar && scalar.text().isEmpty()) {
                continue;
            }
            if (found != null) {
                throw root.location()
                        .mistake("a second document starts here. Remove the '---' above, or split the file");
            }
            found = root;
        }
        if (found == null) {
            throw new Location(file, 1).mistake("the file holds no settings. Write lines of the form 'key: value'");
        }
        return found;
    }

    private Node node(int depth) {
        NodeEvent event = (NodeEvent) parser.next();
        Location location = locationOf(event);
        if (event instanceof AliasEvent alias) {
            return repeat(alias.getAlias().getValue(), location, depth);
        }
        int countBefore = nodeCount;
        int deepestBefore = deepest;
        deepest = 0;
        grow(location, 1, depth);
        Optional<String> variant = variantOf(event, location);
        Node node;
        if (event instanceof ScalarEvent scalar) {
            node = scalar(scalar, location);
        } else {
            node = event.getEventId() == Event.ID.MappingStart ? mapping(location, depth) : sequence(location, depth);
        }
        if (variant.isPresent()) {
            node = new Node.Mapping(
                    location, Map.of(Names.normal(variant.get()), new Node.Entry(variant.get(), location, node)));
        }
        if (event.getAnchor().isPresent()) {
            anchors.put(
                    event.getAnchor().get().getValue(), new Anchored(node, nodeCount - countBefore, deepest - depth));
        }
        deepest = Math.max(deepest, deepestBefore);
        return node;
    }

    private Node scalar(ScalarEvent event, Location location) {
        String text = event.getValue();
        if (dialect == Yaml.Dialect.OWN && text.length() > Yaml.MAX_TEXT_CHARACTERS) {
            throw location.mistake("a key or value of more than " + Yaml.MAX_TEXT_CHARACTERS
                    + " characters. Shorten it, and check that this is the right file");
        }
        if (text.indexOf(UNDECODABLE) >= 0) {
            throw location.mistake(Quoted.of(text) + " is in an unknown encoding. Save the file as UTF-8");
        }
        return new Node.Scalar(location, event.isPlain() && NULLS.contains(text) ? "" : text.strip());
    }

    private Node repeat(String name, Location location, int depth) {
        Anchored anchored = anchors.get(name);
        if (anchored == null) {
            throw location.mistake("the alias " + Quoted.of("*" + name)
                    + " has no finished anchor above it. Define one with '&', or put the text in quotes");
        }
        if (++aliasCount > Yaml.MAX_ALIASES) {
            throw location.mistake("more than " + Yaml.MAX_ALIASES + " aliases. Write some of the values out");
        }
        grow(location, anchored.nodeCount(), depth + anchored.height());
        return anchored.node();
    }

    private void grow(Location location, int addedNodes, int depth) {
        nodeCount += addedNodes;
        deepest = Math.max(deepest, depth);
        if (depth > Yaml.MAX_DEPTH) {
            throw location.mistake(
                    "nested more than " + Yaml.MAX_DEPTH + " levels deep. Check brackets and indentation");
        }
        if (nodeCount > Yaml.MAX_NODES) {
            throw location.mistake("more than " + Yaml.MAX_NODES
                    + " keys and values, counting what aliases repeat. Make the file smaller");
        }
    }

    private Node sequence(Location location, int depth) {
        List<Node> items = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            items.add(node(depth + 1));
        }
        parser.next();
        return new Node.Sequence(location, items);
    }

    private Node mapping(Location location, int depth) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            Node keyNode = node(depth + 1);
            if (!(keyNode instanceof Node.Scalar key)) {
                throw keyNode.location().mistake("a key must be a plain name. Write 'key: value'");
            }
            Event valueStart = parser.peekEvent();
            Node.Entry entry = new Node.Entry(key.text(), key.location(), node(depth + 1));
            refuseCommaInNumber(valueStart, parser.peekEvent());
            Node.Entry earlier = entries.putIfAbsent(Names.normal(key.text()), entry);
            if (earlier != null) {
                throw key.location()
                        .mistake("the key " + Quoted.of(key.text()) + " is already on line "
                                + earlier.location().line() + ". Keep one of the two");
            }
        }
        parser.next();
        Node.Entry merge = entries.remove(MERGE_KEY);
        if (merge != null) {
            addMerged(merge, entries);
        }
        return new Node.Mapping(location, entries);
    }

    private static void addMerged(Node.Entry merge, Map<String, Node.Entry> entries) {
        for (Node merged : merge.value() instanceof Node.Sequence list ? list.items() : List.of(merge.value())) {
            if (!(merged instanceof Node.Mapping mapping)) {
                throw merge.location().mistake("'<<' can only merge keys. Give it an alias of a block of keys");
            }
            mapping.entries().forEach(entries::putIfAbsent);
        }
    }

    /** Between braces, YAML would take {@code time: 1,7ms} as the value 1 and a key named 7ms. */
    private void refuseCommaInNumber(Event value, Event next) {
        if (value instanceof ScalarEvent left && next instanceof ScalarEvent right) {
            Mark end = left.getEndMark().orElseThrow();
            Mark start = right.getStartMark().orElseThrow();
            if (start.getLine() == end.getLine() && start.getColumn() == end.getColumn() + 1) {
                String joined = left.getValue() + "," + right.getValue();
                if (joined.matches("\\d+,\\d.*")) {
                    throw locationOf(left)
                            .mistake(Quoted.of(joined)
                                    + " has a comma. Write decimals with a point and thousands without a separator");
                }
            }
        }
    }

    private Optional<String> variantOf(NodeEvent event, Location location) {
        Optional<String> tag = (event instanceof ScalarEvent scalar
                        ? scalar.getTag()
                        : ((CollectionStartEvent) event).getTag())
                .filter(name -> !name.startsWith(STANDARD_TAGS));
        if (tag.isPresent() && dialect == Yaml.Dialect.OWN) {
            throw location.mistake(
                    "the tag " + Quoted.of(tag.get()) + " has no meaning here. Remove it, or use quotes");
        }
        return tag.map(name -> name.replaceFirst("^!", ""));
    }

    private Location locationOf(Event event) {
        return new Location(file, event.getStartMark().orElseThrow().getLine() + 1);
    }
}
