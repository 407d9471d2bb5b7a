package otasim.sim.calibration;

import java.util.Optional;
import java.util.OptionalInt;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.Connection;

/**
 * The bit rates that a fit uses.
 *
 * @param assumption why, if neither the user nor the recording gives them
 */
record BusChoice(BitRates rates, boolean isGiven, Optional<String> assumption) {
    private static final int USUAL_RATE = 500_000;
    private static final int USUAL_DATA_RATE = 2_000_000;
    private static final BitRates FASTEST = new BitRates(1_000_000, 12_000_000);

    static BusChoice of(Sample sample, OptionalInt givenRate) {
        Connection.Can can = sample.can().orElse(null);
        if (can == null) {
            return new BusChoice(
                    FASTEST,
                    false,
                    Optional.of(
                            "DoIP does not show the bus behind it, so the fastest CAN FD stands in, and the waits hold the rest"));
        }
        Optional<BitRates> known = can.bus().rates();
        int slowest = can.bus().slowestPossibleRate().orElse(FASTEST.nominal());
        int nominal = givenRate.orElse(known.map(BitRates::nominal).orElse(Math.max(USUAL_RATE, slowest)));
        int data = can.tester().rateSwitch()
                ? Math.max(nominal, known.map(BitRates::data).orElse(USUAL_DATA_RATE))
                : nominal;
        return new BusChoice(
                new BitRates(nominal, data),
                givenRate.isPresent(),
                Optional.of(
                                "the recording does not show the bit rate, so frames and the gaps between them cannot be told apart. Give it with --bit-rate")
                        .filter(reason -> givenRate.isEmpty() && known.isEmpty()));
    }
}
