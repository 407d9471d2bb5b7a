package otasim.sim.recording.format;

import java.util.Optional;
import otasim.sim.recording.BitRates;

/** The two ways in which Vector's formats, ASC and BLF, give away a bus's bit rates. */
final class VectorRates {
    /** The flags of a CAN FD record, which also serves for classic frames. */
    static final int REMOTE_FLAG = 0x10;

    static final int FD_FLAG = 0x1000;
    static final int RATE_SWITCH_FLAG = 0x2000;

    /** The bit count includes the gap after a frame, and the duration lacks that and up to one bit more. */
    private static final double UNTIMED_BITS = 3.5;

    private static final int MAX_DATA_RATE = 12_000_000;

    private VectorRates() {}

    /** From the duration and the bit count of a classic frame. Both are 0 if the hardware did not measure them. */
    static Optional<BitRates> ofFrame(long durationNanos, long bitCount) {
        double rate = (bitCount - UNTIMED_BITS) * 1e9 / durationNanos;
        return BitRates.USUAL.stream()
                .filter(usual -> Math.abs(rate / usual - 1) < 0.02)
                .findFirst()
                .map(BitRates::classic);
    }

    /** From the timing words of a CAN FD controller. */
    static Optional<BitRates> ofTimings(long arbitration, long dataPhase) {
        int nominal = rateOf(arbitration);
        int data = Math.max(nominal, rateOf(dataPhase));
        return BitRates.USUAL.contains(nominal) && data <= MAX_DATA_RATE
                ? Optional.of(new BitRates(nominal, data))
                : Optional.empty();
    }

    /** From its lowest byte up, a word holds the clock in MHz, the prescaler and the quanta of a bit. */
    private static int rateOf(long timing) {
        long cycles = (timing >> 8 & 0xFF) * (timing >> 16 & 0xFF);
        return cycles == 0 ? 0 : (int) ((timing & 0xFF) * 1_000_000 / cycles);
    }
}
