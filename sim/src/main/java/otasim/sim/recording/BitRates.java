package otasim.sim.recording;

import java.util.List;
import otasim.link.can.FrameBits;

/** The rates of a CAN bus in bit/s. Without CAN FD's rate switch, both are the same. */
public record BitRates(int nominal, int data) {
    /** The nominal rates that buses use. */
    public static final List<Integer> USUAL =
            List.of(10_000, 20_000, 33_333, 50_000, 83_333, 100_000, 125_000, 250_000, 500_000, 1_000_000);

    public static BitRates classic(int rate) {
        return new BitRates(rate, rate);
    }

    public double wireNanos(long nominalBits, long dataPhaseBits) {
        return nominalBits * 1e9 / nominal + dataPhaseBits * 1e9 / data;
    }

    public double wireNanos(FrameBits bits) {
        return wireNanos(bits.nominal(), bits.dataPhase());
    }
}
