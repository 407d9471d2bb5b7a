package otasim.sim.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import otasim.delta.InvalidInputException;
import otasim.sim.text.Figures;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;

/** What a key or a list position holds. Each accessor gives it a type, or reports why it has another. */
public final class Value {
    private final String path;
    private final Location location;
    private final Node node;

    Value(String path, Location location, Node node) {
        this.path = path;
        this.location = location;
        this.node = node;
    }

    /** The way from the top of the file, such as {@code code_flash.blocks[1].erase}. */
    public String path() {
        return path;
    }

    public Location location() {
        return location;
    }

    public boolean hasKeys() {
        return node instanceof Node.Mapping;
    }

    public boolean isList() {
        return node instanceof Node.Sequence;
    }

    /** Whether the key has no value, or {@code null}. */
    public boolean isNull() {
        return node instanceof Node.Scalar scalar && scalar.text().isEmpty();
    }

    public String text() {
        if (node instanceof Node.Scalar scalar && !scalar.text().isEmpty()) {
            return scalar.text();
        }
        throw wrongShape("one value", "Write it after the colon, in quotes if it starts with a bracket or '#'");
    }

    /** Applies a parser such as {@code Units::nanos}, and places its complaint at this line. */
    public <T> T as(Function<String, T> parser) {
        String text = text();
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw rejection(e);
        } catch (InvalidInputException e) {
            throw mistake(String.valueOf(e.getMessage()));
        }
    }

    /** Parses a quantity and holds it to a range, whose ends are written as a user would write them. */
    public long within(Function<String, Long> parser, String least, String most) {
        return as(text -> Units.within(parser, least, most, text));
    }

    public int count(int least, int most) {
        return (int) within(Units::count, Integer.toString(least), Integer.toString(most));
    }

    public int bytes(int least, int most) {
        return (int) within(Units::bytes, sizeText(least), sizeText(most));
    }

    public boolean flag() {
        return as(Units::flag);
    }

    public <E extends Enum<E>> E choice(Class<E> type) {
        return as(text -> Names.choice(text, type));
    }

    public List<Value> list() {
        if (!(node instanceof Node.Sequence sequence)) {
            throw wrongShape("a list", "Start each entry with '- ', or write [a, b]");
        }
        List<Value> items = new ArrayList<>();
        for (Node item : sequence.items()) {
            items.add(new Value(path + "[" + items.size() + "]", item.location(), item));
        }
        return items;
    }

    /** For a key whose list mostly has one entry, which may then stand alone. */
    public List<Value> oneOrList() {
        return isList() ? list() : List.of(this);
    }

    /** A block that may hold these keys and no others. */
    public Section section(String... allowedKeys) {
        return entries().allowing(allowedKeys);
    }

    /** A block whose keys are not yet checked, or are the user's own names. */
    public Section entries() {
        if (!(node instanceof Node.Mapping mapping)) {
            throw wrongShape(
                    "keys",
                    "Write lines of the form 'key: value', with a space after the colon"
                            + (path.isEmpty() ? "" : ", indented below it"));
        }
        return new Section(this, mapping);
    }

    /** Runs a constructor, and places its {@link IllegalArgumentException} at this line. */
    public <T> T build(Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (IllegalArgumentException e) {
            throw rejection(e);
        }
    }

    public InvalidInputException mistake(String causeAndFix) {
        return location.mistake(path.isEmpty() ? causeAndFix : Quoted.visible(path) + ": " + causeAndFix);
    }

    Node node() {
        return node;
    }

    /** A constructor says either "cause; fix" or only what it needs. */
    private InvalidInputException rejection(IllegalArgumentException refusal) {
        String[] parts = Quoted.visible(String.valueOf(refusal.getMessage())).split("; ", 2);
        return mistake((parts.length == 2 ? parts[0] : "this cannot be used") + ". "
                + Figures.capitalized(parts[parts.length - 1]));
    }

    private InvalidInputException wrongShape(String expected, String fix) {
        String found;
        if (node instanceof Node.Scalar scalar) {
            found = scalar.text().isEmpty() ? "nothing" : Quoted.of(scalar.text());
        } else {
            found = isList() ? "a list" : "keys";
        }
        return mistake("expected " + expected + " but found " + found + ". " + fix);
    }

    private static String sizeText(int bytes) {
        return bytes > 0 && bytes % (1 << 20) == 0 ? (bytes >> 20) + "MiB" : Integer.toString(bytes);
    }
}
