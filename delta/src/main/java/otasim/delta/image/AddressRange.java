package otasim.delta.image;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;

/** The addresses from {@code start} up to, but not including, {@code end}. */
public record AddressRange(long start, long end) {
    private static final String ADDRESS = "\\s*(0x[0-9a-f]{1,16}|[0-9]{1,18})\\s*(?:([km])ib)?\\s*";
    private static final Pattern SYNTAX = Pattern.compile(ADDRESS + ":" + ADDRESS, Pattern.CASE_INSENSITIVE);

    public AddressRange {
        if (start < 0 || end <= start) {
            throw new InvalidInputException(format(start) + ":" + format(end)
                    + " holds no address. Give START:END with END above START; END itself is left out");
        }
    }

    /** Reads {@code START:END}, each decimal or with {@code 0x}, and optionally in KiB or MiB. */
    public static AddressRange parse(String text) {
        Matcher matcher = SYNTAX.matcher(text);
        String problem = "'" + text + "' is not an address range. Write START:END, such as 0x8000:0x40000";
        if (!matcher.matches()) {
            throw new InvalidInputException(problem);
        }
        try {
            return new AddressRange(
                    address(matcher.group(1), matcher.group(2)), address(matcher.group(3), matcher.group(4)));
        } catch (NumberFormatException | ArithmeticException e) {
            throw new InvalidInputException(problem, e);
        }
    }

    public long bytes() {
        return end - start;
    }

    /** As {@link #parse} reads it. */
    @Override
    public String toString() {
        return format(start) + ":" + format(end);
    }

    public static String format(long address) {
        return String.format(Locale.ROOT, "0x%08X", address);
    }

    public Optional<AddressRange> intersect(AddressRange other) {
        long from = Math.max(start, other.start);
        long to = Math.min(end, other.end);
        return from < to ? Optional.of(new AddressRange(from, to)) : Optional.empty();
    }

    private static long address(String digits, @Nullable String unit) {
        boolean isHex = digits.regionMatches(true, 0, "0x", 0, 2);
        long number = isHex ? Long.parseLong(digits.substring(2), 16) : Long.parseLong(digits);
        if (unit == null) {
            return number;
        }
        return Math.multiplyExact(number, unit.equalsIgnoreCase("k") ? 1L << 10 : 1L << 20);
    }
}
