package otasim.link.profile;

import otasim.link.transport.Waits;

/**
 * How long a transfer keeps the bus.
 *
 * @param requestNanos the tester's frames
 * @param responseNanos the ECU's frames
 * @param gapNanos the pauses that ISO-TP's STmin puts between frames
 * @param waitNanos the {@link Waits} of tester and ECU, which come from {@code waitCounts}
 */
public record BusTime(long requestNanos, long responseNanos, long gapNanos, long waitNanos, Waits.Counts waitCounts) {
    public long totalNanos() {
        return requestNanos + responseNanos + gapNanos + waitNanos;
    }
}
