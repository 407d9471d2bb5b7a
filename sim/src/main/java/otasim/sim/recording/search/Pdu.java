package otasim.sim.recording.search;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.link.can.CanFrame;
import otasim.link.isotp.FrameLayout;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;
import otasim.sim.recording.FlowControl;
import otasim.sim.recording.TimedMessage;
import otasim.sim.recording.format.Recorded;

/**
 * A frame read as ISO-TP, or a DoIP message read as if it were a single frame.
 *
 * @param data the whole frame
 * @param offset where the payload starts
 * @param number the message's length in a single or first frame, the sequence number of a consecutive frame, or the
 *     status of a flow control
 */
record Pdu(Kind kind, byte[] data, int offset, int number) {
    private static final int CLEAR_TO_SEND = 0;
    private static final int LAST_FLOW_STATUS = 2;

    enum Kind {
        SINGLE,
        FIRST,
        CONSECUTIVE,
        FLOW_CONTROL
    }

    /** Null if the frame is not ISO-TP on that route. */
    static @Nullable Pdu of(Route route, Recorded record) {
        if (record instanceof Recorded.Doip doip) {
            return new Pdu(
                    Kind.SINGLE, doip.message().bytes(), 0, doip.message().length());
        }
        byte[] data = ((Recorded.Frame) record).frame().data();
        int start = route.hasAddressByte() ? 1 : 0;
        if (data.length < start + 2) {
            return null;
        }
        int low = data[start] & 0xF;
        return switch (data[start] >> 4) {
            case 0 -> single(data, start, low);
            case 1 -> first(data, start, low << 8 | (data[start + 1] & 0xFF));
            case 2 -> new Pdu(Kind.CONSECUTIVE, data, start + 1, low);
            case 3 ->
                low <= LAST_FLOW_STATUS && data.length >= start + 3
                        ? new Pdu(Kind.FLOW_CONTROL, data, start + 1, low)
                        : null;
            default -> null;
        };
    }

    /** On CAN FD, a length of zero says that the true one follows. */
    private static @Nullable Pdu single(byte[] data, int start, int shortLength) {
        boolean escaped = shortLength == 0 && data.length > CanFrame.CLASSIC_BYTES;
        int length = escaped ? data[start + 1] & 0xFF : shortLength;
        int offset = start + (escaped ? 2 : 1);
        return length > 0 && offset + length <= data.length ? new Pdu(Kind.SINGLE, data, offset, length) : null;
    }

    private static @Nullable Pdu first(byte[] data, int start, int shortLength) {
        if (data.length < CanFrame.CLASSIC_BYTES) {
            return null;
        }
        long length = shortLength > 0 ? shortLength : Message.number(data, start + 2, Integer.BYTES);
        int offset = start + (shortLength > 0 ? 2 : 6);
        return offset + length > data.length && length <= TimedMessage.MAX_BYTES
                ? new Pdu(Kind.FIRST, data, offset, (int) length)
                : null;
    }

    boolean opens() {
        return kind == Kind.SINGLE || kind == Kind.FIRST;
    }

    /** What follows the header, padding included. */
    int payloadBytes() {
        return data.length - offset;
    }

    /** A byte of the message that this frame opens, or -1 if the frame does not hold it. */
    int at(int index) {
        return index < number && index < payloadBytes() ? data[offset + index] & 0xFF : -1;
    }

    /** The service that this opens an answer to, or -1. */
    int answeredService() {
        return isNegative() ? at(1) : (at(0) & Service.RESPONSE_OFFSET) != 0 ? at(0) - Service.RESPONSE_OFFSET : -1;
    }

    boolean isNegative() {
        return at(0) == NegativeCode.MARKER && number >= 3;
    }

    boolean isPending() {
        return isNegative() && at(2) == NegativeCode.RESPONSE_PENDING.code();
    }

    /** What a flow control asks for, if it lets the sender go on. */
    Optional<FlowControl> clearance() {
        long stMinNanos = FrameLayout.stMinNanos(data[offset + 1] & 0xFF);
        return number == CLEAR_TO_SEND
                ? Optional.of(new FlowControl(data[offset] & 0xFF, stMinNanos))
                : Optional.empty();
    }
}
