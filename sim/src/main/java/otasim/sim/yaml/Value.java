package otasim.sim.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import otasim.delta.InvalidInputException;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;

/** What a key or a list position holds. Each accessor gives it a type, or reports why it has another. */
public final class Value {
    private static final List<String> YES = List.of("true", "yes", "on");
    private static final List<String> NO = List.of("false", "no", "off");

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
        long value = as(parser);
        if (value < parser.apply(least) || value > parser.apply(most)) {
            throw mistake(Quoted.of(text()) + " is out of range. Use " + least + " to " + most);
        }
        return value;
    }

    public int count(int least, int most) {
        return (int) within(Units::count, Integer.toString(least), Integer.toString(most));
    }

    public int bytes(int least, int most) {
        return (int) within(Units::bytes, sizeText(least), sizeText(most));
    }

    public boolean flag() {
        String word = Names.normal(text());
        if (!YES.contains(word) && !NO.contains(word)) {
            throw mistake(Quoted.of(text()) + " is neither true nor false. Write one of the two");
        }
        return YES.contains(word);
    }

    /** The constant {@code NO_JOURNAL} is written {@code no-journal}. */
    public <E extends Enum<E>> E choice(Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        List<String> names = constants.stream()
                .map(constant -> Names.normal(constant.name()).replace('_', '-'))
                .toList();
        String name = Names.find(text(), names)
                .orElseThrow(() -> mistake("unknown value " + Quoted.of(text()) + ". " + Names.suggest(text(), names)));
        return constants.get(names.indexOf(name));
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

    public InvalidInputException mistake(String causeAndMend) {
        return location.mistake(path.isEmpty() ? causeAndMend : Quoted.visible(path) + ": " + causeAndMend);
    }

    Node node() {
        return node;
    }

    /** A constructor says either "cause; mend" or only what it needs. */
    private InvalidInputException rejection(IllegalArgumentException refusal) {
        String[] parts = Quoted.visible(String.valueOf(refusal.getMessage())).split("; ", 2);
        return mistake(
                (parts.length == 2 ? parts[0] : "this cannot be used") + ". " + capitalized(parts[parts.length - 1]));
    }

    private InvalidInputException wrongShape(String expected, String mend) {
        String found;
        if (node instanceof Node.Scalar scalar) {
            found = scalar.text().isEmpty() ? "nothing" : Quoted.of(scalar.text());
        } else {
            found = isList() ? "a list" : "keys";
        }
        return mistake("expected " + expected + " but found " + found + ". " + mend);
    }

    private static String capitalized(String text) {
        return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }

    private static String sizeText(int bytes) {
        return bytes > 0 && bytes % (1 << 20) == 0 ? (bytes >> 20) + "MiB" : Integer.toString(bytes);
    }
}
