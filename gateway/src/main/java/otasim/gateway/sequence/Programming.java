package otasim.gateway.sequence;

import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.IntSupplier;

/**
 * How one ECU is programmed.
 *
 * @param today gives the date for fingerprints: year, month and day in BCD
 */
public record Programming(Sequence sequence, KeyFunction keys, IntSupplier today, boolean isLive) {
    /** With a fixed date, so that a run repeats byte for byte. */
    public static Programming simulated(Sequence sequence) {
        return new Programming(sequence, KeyFunction.DEMO, () -> 0x20_01_01, false);
    }

    public static Programming live(Sequence sequence, KeyFunction keys) {
        // Decimal digits read as hexadecimal are BCD.
        return new Programming(
                sequence.forLiveBus(),
                keys,
                () -> HexFormat.fromHexDigits(LocalDate.now(ZoneId.systemDefault())
                        .format(DateTimeFormatter.ofPattern("yyMMdd", Locale.ROOT))),
                true);
    }
}
