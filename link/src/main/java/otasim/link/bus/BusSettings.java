package otasim.link.bus;

import java.util.List;
import java.util.Locale;
import otasim.link.Limits;
import otasim.link.can.CanFrame;
import otasim.link.can.FrameBits;
import otasim.link.can.Stuffing;

/**
 * The timing of a bus.
 *
 * @param bitRate the nominal rate, in bit/s
 * @param dataBitRate the rate of a CAN FD frame's data phase; without FD, give the nominal rate
 * @param share the part of the bus's time that the update may use
 * @param frameErrorRate the chance that an error frame destroys a frame, which is then sent again
 */
public record BusSettings(
        int bitRate,
        int dataBitRate,
        Stuffing stuffing,
        double share,
        List<BackgroundMessage> background,
        double frameErrorRate,
        FrameFaults faults) {
    public static final int MAX_BACKGROUND_MESSAGES = 1000;

    private static final double MAX_BACKGROUND_LOAD = 0.95;

    /** An error flag and its delimiter. */
    private static final int ERROR_FRAME_BITS = 14;

    public BusSettings {
        background = List.copyOf(background);
        Limits.requireRange("the bit rate", bitRate, 1_000, 1_000_000);
        Limits.requireRange("the data bit rate", dataBitRate, bitRate, 12_000_000);
        Limits.requireRange("the allowed share of the bus", share, 0.001, 1);
        Limits.requireRange("the frame error rate", frameErrorRate, 0, 0.5);
        Limits.requireRange("the number of background frames", background.size(), 0, MAX_BACKGROUND_MESSAGES);
        double load = loadOf(background, stuffing, bitRate, dataBitRate);
        if (load > MAX_BACKGROUND_LOAD) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "background traffic needs %.1f %% of the bus at %d bit/s; keep it to %.0f %% with longer periods"
                            + " or a higher bit rate",
                    100 * load,
                    bitRate,
                    100 * MAX_BACKGROUND_LOAD));
        }
    }

    /** A bus that the update has to itself, with no stuffing and no faults. */
    public static BusSettings of(int bitRate) {
        return new BusSettings(bitRate, bitRate, Stuffing.NONE, 1, List.of(), 0, FrameFaults.NONE);
    }

    private static double loadOf(List<BackgroundMessage> background, Stuffing stuffing, int bitRate, int dataBitRate) {
        double load = 0;
        for (BackgroundMessage message : background) {
            load += nanosOf(FrameBits.of(message.frame(), stuffing), bitRate, dataBitRate) / message.periodNanos();
        }
        return load;
    }

    private static double nanosOf(FrameBits bits, int bitRate, int dataBitRate) {
        return bits.nominal() * 1e9 / bitRate + bits.dataPhase() * 1e9 / dataBitRate;
    }

    /** The data rate follows if it was the same, or would be the lower. */
    public BusSettings withBitRate(int rate) {
        int dataRate = dataBitRate == bitRate ? rate : Math.max(rate, dataBitRate);
        return new BusSettings(rate, dataRate, stuffing, share, background, frameErrorRate, faults);
    }

    public BusSettings withDataBitRate(int rate) {
        return new BusSettings(bitRate, rate, stuffing, share, background, frameErrorRate, faults);
    }

    public BusSettings withStuffing(Stuffing counted) {
        return new BusSettings(bitRate, dataBitRate, counted, share, background, frameErrorRate, faults);
    }

    public BusSettings withShare(double allowed) {
        return new BusSettings(bitRate, dataBitRate, stuffing, allowed, background, frameErrorRate, faults);
    }

    public BusSettings withBackground(List<BackgroundMessage> messages) {
        return new BusSettings(bitRate, dataBitRate, stuffing, share, messages, frameErrorRate, faults);
    }

    /** Background traffic at its mean: it is not generated, and only narrows the share. */
    public BusSettings withBackgroundAsShare() {
        return new BusSettings(bitRate, dataBitRate, stuffing, usableShare(), List.of(), frameErrorRate, faults);
    }

    public BusSettings withFrameErrorRate(double rate) {
        return new BusSettings(bitRate, dataBitRate, stuffing, share, background, rate, faults);
    }

    public BusSettings withFaults(FrameFaults injected) {
        return new BusSettings(bitRate, dataBitRate, stuffing, share, background, frameErrorRate, injected);
    }

    /** Whether an exchange takes the same course whenever it starts, and whatever the seed. */
    public boolean isTimeInvariant() {
        return background.isEmpty() && frameErrorRate == 0 && faults.isNone();
    }

    /** The part of the bus's time that background traffic takes. */
    public double backgroundLoad() {
        return loadOf(background, stuffing, bitRate, dataBitRate);
    }

    /** The allowed share, or what background traffic leaves if that is less. */
    public double usableShare() {
        return Math.min(share, 1 - backgroundLoad());
    }

    /** How long the frame occupies the wire, unrounded. */
    double wireNanos(CanFrame frame) {
        return nanosOf(FrameBits.of(frame, stuffing), bitRate, dataBitRate);
    }

    double errorFrameNanos() {
        return ERROR_FRAME_BITS * 1e9 / bitRate;
    }

    /** The mean time that one such frame costs in a long transfer, with its repeats and what background traffic takes away. */
    public double meanFrameNanos(CanFrame frame) {
        double wireNanos = wireNanos(frame);
        double repeats = frameErrorRate / (1 - frameErrorRate);
        return (wireNanos + repeats * (wireNanos + errorFrameNanos())) / usableShare();
    }
}
