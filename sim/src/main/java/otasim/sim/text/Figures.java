package otasim.sim.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers with their units. */
public final class Figures {
    private static final double NANOS_PER_SECOND = 1e9;
    private static final int LONG_SECONDS = 120;

    private Figures() {}

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** With a plural s where it needs one. */
    public static String count(long value, String noun) {
        return count(value) + " " + noun + (value == 1 ? "" : "s");
    }

    public static String bytes(long value) {
        return count(value, "byte");
    }

    public static double toSeconds(long nanos) {
        return nanos / NANOS_PER_SECOND;
    }

    public static String seconds(long nanos) {
        return String.format(Locale.ROOT, "%,.2f s", toSeconds(nanos));
    }

    /** To the millisecond, since some phases of a recording last no longer. */
    public static String exactSeconds(long nanos) {
        return String.format(Locale.ROOT, "%,.3f s", toSeconds(nanos));
    }

    /** Seconds, and for a long time minutes too. */
    public static String duration(long nanos) {
        long whole = Math.round(toSeconds(nanos));
        return whole < LONG_SECONDS
                ? seconds(nanos)
                : String.format(Locale.ROOT, "%s (%d min %d s)", seconds(nanos), whole / 60, whole % 60);
    }

    public static String percent(long part, long whole) {
        return String.format(Locale.ROOT, "%.1f %%", whole == 0 ? 0 : 100.0 * part / whole);
    }

    /** A bar of up to {@code width} characters. */
    public static String bar(long part, long whole, int width) {
        return "#".repeat(whole == 0 ? 0 : (int) Math.min(width, Math.round((double) part * width / whole)));
    }

    public static String capitalized(String text) {
        return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }

    /** A time of any size to three digits, in the unit that suits it. */
    public static String shortTime(long nanos) {
        int exponent = nanos >= 1_000_000_000 ? 9 : nanos >= 1_000_000 ? 6 : nanos >= 1_000 || nanos == 0 ? 3 : 0;
        return BigDecimal.valueOf(nanos, exponent)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString() + " " + List.of("ns", "us", "ms", "s").get(exponent / 3);
    }
}
