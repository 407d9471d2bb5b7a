package otasim.gateway.sequence;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.function.Supplier;

/**
 * How one ECU is programmed.
 *
 * @param today gives the date for fingerprints
 */
public record Programming(Sequence sequence, KeyFunction keys, Supplier<LocalDate> today) {
    /** With a fixed date, so that a run repeats byte for byte. */
    public static Programming simulated(Sequence sequence) {
        return new Programming(sequence, KeyFunction.DEMO, () -> LocalDate.of(2020, 1, 1));
    }

    public static Programming live(Sequence sequence, KeyFunction keys) {
        return new Programming(sequence.forLiveBus(), keys, () -> LocalDate.now(ZoneId.systemDefault()));
    }
}
