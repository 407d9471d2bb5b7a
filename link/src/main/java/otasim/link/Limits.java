package otasim.link;

import java.math.BigDecimal;

/** Range checks for settings. Their messages are written for the user who chose the value. */
public final class Limits {
    public static final long MAX_DURATION_NANOS = 600_000_000_000L;

    private Limits() {}

    public static void requireRange(String setting, double value, double min, double max) {
        if (!(value >= min && value <= max)) {
            throw new IllegalArgumentException(
                    setting + " is " + plain(value) + "; choose a value from " + plain(min) + " to " + plain(max));
        }
    }

    /** Accepts 1 ms to 10 minutes. */
    public static void requireDuration(String setting, long nanos) {
        requireDuration(setting, nanos, MAX_DURATION_NANOS);
    }

    public static void requireDuration(String setting, long nanos, long maxNanos) {
        if (nanos < 1_000_000 || nanos > maxNanos) {
            throw new IllegalArgumentException(setting + " is " + plain(nanos / 1e6) + "ms; choose a time from 1ms to "
                    + plain(maxNanos / 1e9) + "s");
        }
    }

    private static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }
}
