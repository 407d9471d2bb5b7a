package otasim.link.stopwait;

import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.clock.Scheduler.Timer;
import otasim.link.transport.FrameTransport;
import otasim.link.transport.Reassembly;
import otasim.link.transport.Role;
import otasim.link.transport.TransportSettings.StopAndWait;

/** The tester's end: it sends a request frame by frame, and collects the response's bytes. */
public final class StopAndWaitTester extends FrameTransport {
    private final Scheduler scheduler;
    private final StopAndWait settings;
    private final Runnable whenFrameLeft = this::frameLeft;
    private final Runnable whenAckIsOverdue = this::ackIsOverdue;
    private final Reassembly response = new Reassembly();
    private byte[] request = {};
    private int frameIndex;
    private int unacknowledged = Control.NONE;
    private int retriesLeft;
    private int framesInPort;
    private Timer ackTimer = Timer.NONE;
    private int lastResponseControl = Control.NONE;

    public StopAndWaitTester(Scheduler scheduler, FramePort port, CanIds ids, StopAndWait settings) {
        super(port, ids, Role.TESTER);
        this.scheduler = scheduler;
        this.settings = settings;
    }

    @Override
    protected void startSending(byte[] message) {
        request = message;
        startFrame(0);
    }

    private void startFrame(int index) {
        frameIndex = index;
        retriesLeft = settings.retries();
        transmitFrame();
    }

    private void transmitFrame() {
        int offset = frameIndex * Control.REQUEST_PAYLOAD_BYTES;
        int remaining = request.length - offset;
        unacknowledged = Control.request(frameIndex, remaining);
        byte[] data = new byte[Control.REQUEST_FRAME_BYTES];
        data[0] = (byte) unacknowledged;
        System.arraycopy(request, offset, data, 1, Math.min(remaining, Control.REQUEST_PAYLOAD_BYTES));
        framesInPort++;
        transmit(data, whenFrameLeft);
    }

    private void frameLeft() {
        // A late acknowledgement can overtake a repeat, so the frame that left may not be the newest.
        if (--framesInPort == 0 && unacknowledged != Control.NONE) {
            ackTimer = scheduler.timeout(settings.ackTimeoutNanos(), whenAckIsOverdue);
        }
    }

    private void ackIsOverdue() {
        if (retriesLeft-- > 0) {
            transmitFrame();
        } else {
            finish(SendResult.TIMED_OUT);
        }
    }

    private void finish(SendResult result) {
        ackTimer.cancel();
        unacknowledged = Control.NONE;
        finishSending(result);
    }

    @Override
    public void accept(CanFrame frame) {
        byte[] data = frame.data();
        if (data.length != Control.RESPONSE_FRAME_BYTES) {
            return;
        }
        int control = data[0] & 0xFF;
        if (Control.carriesData(control)) {
            acceptResponseByte(control, data);
        } else if ((data[1] & 0xFF) == unacknowledged) {
            acceptAcknowledgement(control);
        }
    }

    private void acceptAcknowledgement(int control) {
        if (control == Control.NO_ROOM) {
            finish(SendResult.REFUSED);
        } else if (control == Control.ACCEPTED && awaitsFinalAck()) {
            finish(SendResult.SENT);
        } else if (control == Control.ACCEPTED) {
            ackTimer.cancel();
            startFrame(frameIndex + 1);
        }
    }

    private boolean awaitsFinalAck() {
        return unacknowledged != Control.NONE && Control.finalBytes(unacknowledged) > 0;
    }

    private void acceptResponseByte(int control, byte[] data) {
        if (Control.isFirst(control)) {
            response.clear();
        } else if (control == lastResponseControl) {
            return;
        }
        lastResponseControl = control;
        boolean last = Control.isLastResponse(control);
        if (control != Control.response(response.size(), last) || response.size() == StopAndWait.MAX_MESSAGE_BYTES) {
            response.clear();
            return;
        }
        response.append(data, 1, 1);
        // A response shows that the request arrived, even though its last acknowledgement did not.
        if (response.size() == 1 && framesInPort == 0 && awaitsFinalAck()) {
            finish(SendResult.SENT);
        }
        if (last) {
            deliver(response.take());
        } else {
            reportProgress();
        }
    }

    @Override
    protected void cancelTimers() {
        ackTimer.cancel();
    }
}
