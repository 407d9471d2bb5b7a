package otasim.link.slcan;

import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Tells the user that the adapter is at fault, since a lost frame otherwise looks like a silent ECU. */
final class RefusalLog {
    private static final long QUIET_NANOS = 10_000_000_000L;

    private final Consumer<String> warnings;
    private final LongSupplier wallNanos;
    private final Tally resent = new Tally();
    private final Tally lost = new Tally();

    /** Each warning goes on from the adapter's name. */
    RefusalLog(Consumer<String> warnings, LongSupplier wallNanos) {
        this.warnings = warnings;
        this.wallNanos = wallNanos;
    }

    void sentAgain() {
        if (resent.countAndIsDue()) {
            warnings.accept("refused a frame, which is sent again (" + resent.count + " so far)");
        }
    }

    void lost(String how) {
        if (lost.countAndIsDue()) {
            warnings.accept(how + ", so the ECU never got it (" + lost.count
                    + " lost so far). Check the adapter, its bit rate and the bus's wiring");
        }
    }

    private final class Tally {
        private long count;
        private long toldNanos;

        boolean countAndIsDue() {
            long nowNanos = wallNanos.getAsLong();
            boolean due = ++count == 1 || nowNanos - toldNanos >= QUIET_NANOS;
            if (due) {
                toldNanos = nowNanos;
            }
            return due;
        }
    }
}
