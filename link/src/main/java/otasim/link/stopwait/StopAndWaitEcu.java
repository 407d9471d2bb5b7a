package otasim.link.stopwait;

import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.can.FramePort;
import otasim.link.transport.FrameTransport;
import otasim.link.transport.Reassembly;
import otasim.link.transport.Role;
import otasim.link.transport.TransportSettings.StopAndWait;

/** The ECU's end: it acknowledges each request frame, and sends a response as a burst of single bytes. */
public final class StopAndWaitEcu extends FrameTransport {
    private final Reassembly request = new Reassembly();
    private final Runnable whenByteLeft = this::byteLeft;
    private int lastAccepted = Control.NONE;
    private byte[] response = {};
    private int sentBytes;

    public StopAndWaitEcu(FramePort port, CanIds ids) {
        super(port, ids, Role.ECU);
    }

    /** Whether the frame belongs to this transport rather than to ISO-TP. */
    public static boolean isRequest(CanFrame frame) {
        return frame.data().length == Control.REQUEST_FRAME_BYTES && Control.carriesData(frame.data()[0]);
    }

    @Override
    public void accept(CanFrame frame) {
        if (!isRequest(frame)) {
            return;
        }
        int control = frame.data()[0] & 0xFF;
        if (Control.isFirst(control)) {
            request.clear();
        } else if (control == lastAccepted) {
            acknowledge(Control.ACCEPTED, control);
            return;
        }
        if (Control.isRequestNumber(control, request.size() / Control.REQUEST_PAYLOAD_BYTES)) {
            append(control, frame.data());
        }
    }

    private void append(int control, byte[] data) {
        int finalBytes = Control.finalBytes(control);
        int count = finalBytes > 0 ? finalBytes : Control.REQUEST_PAYLOAD_BYTES;
        if (request.size() + count > StopAndWait.MAX_MESSAGE_BYTES) {
            acknowledge(Control.NO_ROOM, control);
            return;
        }
        request.append(data, 1, count);
        lastAccepted = control;
        acknowledge(Control.ACCEPTED, control);
        if (finalBytes > 0) {
            deliver(request.take());
        } else {
            reportProgress();
        }
    }

    private void acknowledge(int verdict, int control) {
        transmit(new byte[] {(byte) verdict, (byte) control}, () -> {});
    }

    @Override
    protected void startSending(byte[] message) {
        response = message;
        sentBytes = 0;
        transmitByte();
    }

    private void transmitByte() {
        int control = Control.response(sentBytes, sentBytes == response.length - 1);
        transmit(new byte[] {(byte) control, response[sentBytes]}, whenByteLeft);
    }

    private void byteLeft() {
        if (++sentBytes < response.length) {
            transmitByte();
        } else {
            finishSending(SendResult.SENT);
        }
    }

    @Override
    protected void cancelTimers() {
        // This end waits for nothing: the tester repeats what gets lost.
    }
}
