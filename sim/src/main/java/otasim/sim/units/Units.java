package otasim.sim.units;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;

/** Parsers that give the exact value or an {@link InvalidInputException} with the fix. None of them guesses. */
public final class Units {
    private static final long MAX_ADDRESS = 0xFFFF_FFFFL;
    private static final long KILO = 1_000;
    private static final long MEGA = KILO * KILO;
    private static final long GIGA = KILO * MEGA;
    private static final Pattern PER_SECOND = Pattern.compile("(bits?/s(ec)?|bits?|bps|b/s|baud|bd)$");

    private static final Pattern BARE_HEX_NUMBER = Pattern.compile("(?i)(?!\\d+$)([0-9a-f]{1,8})h?");

    /** Nobody pads a decimal address, so 08000000 counts too. */
    private static final Pattern BARE_HEX_ADDRESS = Pattern.compile("(?i)(?!(?:0+|[1-9]\\d*)$)([0-9a-f]{1,8})h?");

    private Units() {}

    /** A plain whole number: {@code 62}, {@code 0x3E}, {@code 125_000}. */
    public static long count(String text) {
        refuseBareHex(text, BARE_HEX_NUMBER);
        Quantity quantity = Quantity.parse(text, "a whole number", "62 or 0x3E");
        if (!quantity.unit().isEmpty()) {
            throw quantity.refusal("is not a whole number. Write one without a unit, such as 62 or 0x3E");
        }
        return quantity.times(1, "");
    }

    /** {@code 32768}, {@code 0x8000}, {@code 32KiB}, {@code 1.5 MiB}. */
    public static long bytes(String text) {
        Quantity quantity = Quantity.parse(text, "a size", "32768, 0x8000, 32KiB or 1.5MiB");
        long scale = switch (quantity.unit()) {
            case "", "b", "byte", "bytes" -> 1;
            case "kib", "ki" -> 1L << 10;
            case "mib", "mi" -> 1L << 20;
            case "gib", "gi" -> 1L << 30;
            case "k", "kb", "m", "mb", "g", "gb" ->
                throw quantity.refusal("could count in 1000s or in 1024s. Write "
                        + quantity.number().toPlainString()
                        + quantity.unit().substring(0, 1).toUpperCase(Locale.ROOT) + "iB, or the number of bytes");
            default -> throw quantity.refusal("has an unknown unit. Use B, KiB, MiB or GiB");
        };
        return quantity.times(scale, "bytes");
    }

    /** {@code 3.2s}, {@code 150ms}, {@code 30us}, {@code 5min}. Only zero may go without a unit. */
    public static long nanos(String text) {
        Quantity quantity = Quantity.parse(text, "a duration", "3.2s, 150ms, 30us or 5min");
        if (quantity.unit().isEmpty() && quantity.number().signum() == 0) {
            return 0;
        }
        long scale = switch (quantity.unit()) {
            case "ns" -> 1;
            // The micro sign and the Greek letter look alike.
            case "us", "\u00b5s", "\u03bcs" -> KILO;
            case "ms", "msec" -> MEGA;
            case "s", "sec", "second", "seconds" -> GIGA;
            case "min", "minute", "minutes" -> 60 * GIGA;
            case "h", "hour", "hours" -> 3_600 * GIGA;
            case "" ->
                throw quantity.refusal("has no unit. Add ns, us, ms, s, min or h, as in "
                        + quantity.number().toPlainString() + "s");
            default -> throw quantity.refusal("has an unknown unit. Use ns, us, ms, s, min or h");
        };
        return quantity.times(scale, "nanoseconds");
    }

    /** {@code 50000}, {@code 51.2k}, {@code 2M}, {@code 500 kbit/s}. */
    public static long bitsPerSecond(String text) {
        Quantity quantity = Quantity.parse(text, "a bit rate", "50000, 51.2k or 2M");
        if (text.contains("B/s") || text.contains("Bps")) {
            throw quantity.refusal("is in bytes per second. Write bits per second, such as 500k or 500kbit/s");
        }
        String prefix = PER_SECOND.matcher(quantity.unit()).replaceFirst("");
        return quantity.times(prefixScale(quantity, prefix, "bit/s, k or M"), "bits per second");
    }

    /** {@code 80MHz}, {@code 32.768 kHz}, {@code 80000000}. */
    public static long hertz(String text) {
        Quantity quantity = Quantity.parse(text, "a frequency", "80MHz or 32.768kHz");
        String prefix = quantity.unit().replaceFirst("hz$", "");
        return quantity.times(prefixScale(quantity, prefix, "Hz, kHz, MHz or GHz"), "hertz");
    }

    /** A 32-bit address: {@code 0x08000000}, {@code 0xA000_0000}, {@code 65536}. */
    public static long address(String text) {
        refuseBareHex(text, BARE_HEX_ADDRESS);
        Quantity quantity = Quantity.parse(text, "an address", "0x08000000");
        long address = bytes(text);
        if (address > MAX_ADDRESS) {
            throw quantity.refusal("is beyond 32 bits. Write an address up to 0xFFFFFFFF");
        }
        return address;
    }

    /** A share from 0 to 1: {@code 10%}, {@code 0.1}, {@code 1e-4}. */
    public static double fraction(String text) {
        Quantity quantity = Quantity.parse(text, "a share", "10% or 0.1");
        BigDecimal share = switch (quantity.unit()) {
            case "" -> quantity.number();
            case "%" -> quantity.number().movePointLeft(2);
            default -> throw quantity.refusal("has an unknown unit. Write a share such as 10% or 0.1");
        };
        if (share.compareTo(BigDecimal.ONE) > 0) {
            throw quantity.refusal("is more than the whole. Write a share from 0% to 100%, or from 0 to 1");
        }
        return share.doubleValue();
    }

    /** A count that may also be negative. */
    public static long wholeNumber(String text) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException e) {
            return count(text);
        }
    }

    /** A count that fits an int. */
    public static int smallCount(String text) {
        return (int) within(Units::count, "0", Integer.toString(Integer.MAX_VALUE), text);
    }

    /** A size that fits an int. */
    public static int smallBytes(String text) {
        return (int) within(Units::bytes, "0", Integer.toString(Integer.MAX_VALUE), text);
    }

    /** Parses a quantity and holds it to a range, whose ends are written as a user would write them. */
    public static long within(Function<String, Long> parser, String least, String most, String text) {
        long value = parser.apply(text);
        if (value < parser.apply(least) || value > parser.apply(most)) {
            throw new InvalidInputException(Quoted.of(text) + " is out of range. Use " + least + " to " + most);
        }
        return value;
    }

    public static boolean flag(String text) {
        return switch (Names.normal(text)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default ->
                throw new InvalidInputException(Quoted.of(text) + " is neither true nor false. Write one of the two");
        };
    }

    private static void refuseBareHex(String text, Pattern form) {
        Matcher hex = form.matcher(text.strip());
        if (hex.matches()) {
            throw new InvalidInputException(Quoted.of(text) + " looks hexadecimal. Write 0x" + hex.group(1));
        }
    }

    /** No rate or clock is given in thousandths, so a small m also means mega. */
    private static long prefixScale(Quantity quantity, String prefix, String knownUnits) {
        return switch (prefix) {
            case "" -> 1;
            case "k" -> KILO;
            case "m" -> MEGA;
            case "g" -> GIGA;
            default -> throw quantity.refusal("has an unknown unit. Use " + knownUnits);
        };
    }
}
