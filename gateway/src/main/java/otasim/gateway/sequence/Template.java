package otasim.gateway.sequence;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.link.uds.Message;

/** A message as a sequence writes it: bytes in hexadecimal, and fields such as {@code <address>} or {@code <size:3>}. */
public record Template(List<Item> items) {
    public static final Template EMPTY = new Template(List.of());
    private static final Pattern ITEM =
            Pattern.compile("\\s*(?:(?:0[xX])?(\\p{XDigit}{2})|<\\s*(\\w+)\\s*(?::\\s*([1-8])\\s*)?>)");

    /** What a template can name, and how many bytes that takes unless it says. */
    public enum Field {
        ADDRESS(4),
        SIZE(4),
        BLOCK(1),
        CRC32(4),
        DATE(3);

        private final int usualBytes;

        Field(int usualBytes) {
            this.usualBytes = usualBytes;
        }

        String label() {
            return "<" + name().toLowerCase(Locale.ROOT) + ">";
        }
    }

    /** One part of a message. */
    public sealed interface Item {}

    /** A byte as it is. */
    record Literal(int value) implements Item {}

    /** A field's value, big-endian. */
    record Slot(Field field, int bytes) implements Item {}

    /** Throws an {@link IllegalArgumentException} for the user. */
    public static Template parse(String text) {
        List<Item> items = new ArrayList<>();
        Matcher item = ITEM.matcher(text.strip());
        while (item.regionStart() < item.regionEnd()) {
            if (!item.lookingAt()) {
                throw new IllegalArgumentException("character " + (item.regionStart() + 1)
                        + " starts neither a byte nor a field; write bytes as two hexadecimal digits each, as in 10 03, and fields as "
                        + labels());
            }
            items.add(
                    item.group(1) == null
                            ? slot(item.group(2), item.group(3))
                            : new Literal(HexFormat.fromHexDigits(item.group(1))));
            item.region(item.end(), item.regionEnd());
        }
        if (items.isEmpty() || !(items.get(0) instanceof Literal)) {
            throw new IllegalArgumentException("this message has no service id; begin it with that byte");
        }
        return new Template(List.copyOf(items));
    }

    public boolean startsWith(int value) {
        return !items.isEmpty() && items.get(0).equals(new Literal(value));
    }

    /** Of any but the empty one. */
    public int serviceId() {
        return ((Literal) items.get(0)).value();
    }

    public boolean uses(Field field) {
        return items.stream().anyMatch(item -> item instanceof Slot slot && slot.field() == field);
    }

    public int bytes() {
        return items.stream()
                .mapToInt(item -> item instanceof Slot slot ? slot.bytes() : 1)
                .sum();
    }

    /** Refuses a value that would have to be cut short. */
    public byte[] fill(ToLongFunction<Field> values) {
        Message message = new Message();
        for (Item item : items) {
            if (item instanceof Literal literal) {
                message.u8(literal.value());
            } else if (item instanceof Slot slot) {
                long value = values.applyAsLong(slot.field());
                if (slot.bytes() < Long.BYTES && value >>> (slot.bytes() * Byte.SIZE) != 0) {
                    throw new InvalidInputException(String.format(
                            Locale.ROOT,
                            "%s is 0x%X, which does not fit the %d bytes that the sequence gives it. Widen the field, or check the image's addresses",
                            slot.field().label(),
                            value,
                            slot.bytes()));
                }
                message.number(value, slot.bytes());
            }
        }
        return message.toBytes();
    }

    private static Slot slot(String name, @Nullable String bytes) {
        Field field = Stream.of(Field.values())
                .filter(known -> known.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("there is no field <" + name + ">; choose from " + labels()));
        return new Slot(field, bytes == null ? field.usualBytes : Integer.parseInt(bytes));
    }

    private static String labels() {
        return Stream.of(Field.values()).map(Field::label).collect(Collectors.joining(", "));
    }
}
