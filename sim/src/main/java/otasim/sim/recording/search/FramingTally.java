package otasim.sim.recording.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import otasim.link.can.CanFrame;
import otasim.sim.recording.Connection;
import otasim.sim.recording.format.Recorded;

/** Learns how the frames of one route are filled. Some devices pad with whatever their buffer held, so the majority decides. */
final class FramingTally {
    private static final int UNPADDED = 256;

    private final Route route;
    private final long[] fillers = new long[UNPADDED + 1];
    private long frames;
    private long fdFrames;
    private long switchingFrames;
    private int longestBytes;

    FramingTally(Route route) {
        this.route = route;
    }

    /** Returns whether the frame is on this route. */
    boolean count(Recorded.Frame seen) {
        CanFrame frame = seen.frame();
        if (!route.carries(frame)) {
            return false;
        }
        frames++;
        fdFrames += frame.fd() ? 1 : 0;
        switchingFrames += frame.rateSwitch() ? 1 : 0;
        byte[] data = frame.data();
        longestBytes = Math.max(longestBytes, data.length);
        Pdu pdu = Pdu.of(route, seen);
        if (pdu != null && (pdu.kind() == Pdu.Kind.SINGLE || pdu.kind() == Pdu.Kind.FLOW_CONTROL)) {
            int usedBytes = pdu.offset() + (pdu.kind() == Pdu.Kind.SINGLE ? pdu.number() : 2);
            // Above 8 bytes, CAN FD fills frames whether or not the link pads.
            if (usedBytes < CanFrame.CLASSIC_BYTES) {
                fillers[usedBytes == data.length ? UNPADDED : data[data.length - 1] & 0xFF]++;
            }
        }
        return true;
    }

    Connection.Framing framing() {
        int usual = IntStream.range(0, UNPADDED)
                .boxed()
                .max(Comparator.comparingLong(filler -> fillers[filler]))
                .orElseThrow();
        boolean pads = Arrays.stream(fillers, 0, UNPADDED).sum() > fillers[UNPADDED];
        return new Connection.Framing(
                route.hasAddressByte() ? OptionalInt.of(route.addressByte()) : OptionalInt.empty(),
                pads ? OptionalInt.of(usual) : OptionalInt.empty(),
                2 * fdFrames > frames || longestBytes > CanFrame.CLASSIC_BYTES,
                2 * switchingFrames > fdFrames,
                longestBytes);
    }
}
