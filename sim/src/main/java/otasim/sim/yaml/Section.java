package otasim.sim.yaml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;

/** A block of keys. Ask for a key in its {@link Names#normal} form; the file may spell it in any. */
public final class Section {
    private final Value self;
    private final Node.Mapping mapping;

    Section(Value self, Node.Mapping mapping) {
        this.self = self;
        this.mapping = mapping;
    }

    /** Refuses any other key. Call it first, so that a misspelt key is not reported as a missing one. */
    public Section allowing(String... keys) {
        List<String> allowed = List.of(keys);
        mapping.entries().forEach((key, entry) -> {
            if (!allowed.contains(key)) {
                String fix = key.contains(":") ? "Put a space after the colon" : Names.suggest(key, allowed);
                throw new Value(self.path(), entry.location(), entry.value())
                        .mistake("unknown key " + Quoted.of(entry.writtenKey()) + ". " + fix);
            }
        });
        return this;
    }

    public Optional<Value> optional(String key) {
        return Optional.ofNullable(mapping.entries().get(key)).map(entry -> valueOf(key, entry));
    }

    public Value required(String key) {
        return optional(key).orElseThrow(() -> self.mistake("the key '" + key + "' is missing. Add it"));
    }

    /** Every entry in file order, under its key as written. */
    public Map<String, Value> all() {
        Map<String, Value> values = new LinkedHashMap<>();
        mapping.entries().forEach((key, entry) -> values.put(entry.writtenKey(), valueOf(key, entry)));
        return values;
    }

    /** Whether the key was written in the same file as this block, and not inherited through {@link #over}. */
    public boolean isOwn(String key) {
        return optional(key)
                .filter(value -> value.location().file().equals(self.location().file()))
                .isPresent();
    }

    /**
     * Runs a constructor that checks several values against each other. Its {@link IllegalArgumentException} is placed
     * at the first suspect that is not inherited, or else at the block.
     */
    public <T> T build(Supplier<T> constructor, List<String> suspectKeys) {
        return suspectKeys.stream()
                .filter(this::isOwn)
                .findFirst()
                .map(this::required)
                .orElse(self)
                .build(constructor);
    }

    public Section without(String... keys) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>(mapping.entries());
        List.of(keys).forEach(entries::remove);
        return holding(new Node.Mapping(mapping.location(), entries));
    }

    /** This block laid over another. Blocks merge key by key; a single value or a list replaces the one beneath. */
    public Section over(Section base) {
        return holding(merged(base.mapping, mapping));
    }

    /** Every single value, however deep, in file order. */
    public List<Value> leaves() {
        List<Value> leaves = new ArrayList<>();
        rewritten(leaf -> {
            leaves.add(leaf);
            return leaf.text();
        });
        return leaves;
    }

    /** The same block with the text of every single value replaced. */
    public Section rewritten(Function<Value, String> newText) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        mapping.entries().forEach((key, entry) -> entries.put(key, entry.with(rewrite(valueOf(key, entry), newText))));
        return holding(new Node.Mapping(mapping.location(), entries));
    }

    private static Node rewrite(Value value, Function<Value, String> newText) {
        Node node = value.node();
        if (node instanceof Node.Scalar scalar) {
            return scalar.text().isEmpty() ? scalar : new Node.Scalar(node.location(), newText.apply(value));
        }
        return value.hasKeys()
                ? value.entries().rewritten(newText).mapping
                : new Node.Sequence(
                        node.location(),
                        value.list().stream()
                                .map(item -> rewrite(item, newText))
                                .toList());
    }

    private static Node.Mapping merged(Node.Mapping base, Node.Mapping top) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>(base.entries());
        top.entries()
                .forEach((key, entry) -> entries.merge(
                        key,
                        entry,
                        (lower, upper) -> lower.value() instanceof Node.Mapping beneath
                                        && upper.value() instanceof Node.Mapping above
                                ? upper.with(merged(beneath, above))
                                : upper));
        return new Node.Mapping(top.location(), entries);
    }

    private Section holding(Node.Mapping content) {
        return new Value(self.path(), self.location(), content).entries();
    }

    private Value valueOf(String key, Node.Entry entry) {
        return new Value(self.path().isEmpty() ? key : self.path() + "." + key, entry.location(), entry.value());
    }
}
