package otasim.sim.recording;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * The CAN bus while a run lasted.
 *
 * @param rates empty if their source is {@code UNKNOWN}
 * @param slowestPossibleRate the lowest usual rate at which the frames would have fitted; empty if none would do, as on a
 *     virtual bus
 * @param resolutionNanos the step of the timestamps, or the usual distance of their batches
 * @param otherTraffic all frames on other ids than the run's, over the run's whole time
 */
public record BusMeasures(
        Optional<BitRates> rates,
        RateSource rateSource,
        OptionalInt slowestPossibleRate,
        long resolutionNanos,
        Gaps otherTraffic,
        long errorFrames) {

    /** How the bit rate is known. */
    public enum RateSource {
        /** The file states it, or the duration of its frames. */
        FILE,
        /** Frames followed each other without a pause, so their distance is their wire time. */
        INFERRED,
        UNKNOWN
    }

    /** The share of the bus's time that other traffic takes at these rates. */
    public double otherLoad(BitRates at) {
        return otherTraffic.nanos() == 0
                ? 0
                : at.wireNanos(otherTraffic.nominalBits(), otherTraffic.dataPhaseBits()) / otherTraffic.nanos();
    }
}
