package otasim.link.bus;

import java.util.SplittableRandom;
import otasim.link.Limits;
import otasim.link.can.CanFrame;

/** A frame that some other device sends once in every period. */
public record BackgroundMessage(CanFrame frame, long periodNanos) {
    public BackgroundMessage {
        Limits.requireDuration("the period of a background frame", periodNanos);
    }

    /** A classic frame. */
    public BackgroundMessage(int id, boolean extended, int dataBytes, long periodNanos) {
        this(id, extended, false, false, dataBytes, periodNanos);
    }

    public BackgroundMessage(
            int id, boolean extended, boolean fd, boolean rateSwitch, int dataBytes, long periodNanos) {
        this(new CanFrame(id, extended, fd, rateSwitch, dataOf(id, dataBytes)), periodNanos);
    }

    /** Arbitrary but fixed, so that the load does not depend on a seed. */
    private static byte[] dataOf(int id, int dataBytes) {
        Limits.requireRange("the length of a background frame", dataBytes, 0, CanFrame.FD_BYTES);
        byte[] data = new byte[dataBytes];
        new SplittableRandom(id).nextBytes(data);
        return data;
    }

    public int id() {
        return frame.id();
    }

    public boolean extended() {
        return frame.extended();
    }
}
