package otasim.link.isotp;

import java.util.List;
import otasim.link.clock.Scheduler;
import otasim.link.clock.Scheduler.Timer;
import otasim.link.transport.Role;
import otasim.link.transport.Transport.SendResult;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.transport.Waits;

/** Sends one message's frames as fast as the receiver's flow control allows. */
final class SegmentSender {
    private final Scheduler scheduler;
    private final IsoTp settings;
    private final Waits waits;
    private final IsoTpTransport transport;
    private final Runnable whenFrameLeft = this::frameLeft;
    private List<byte[]> frames = List.of();
    private FrameLayout layout;
    private int sentFrames;

    /** How many frames may be sent in all before the next flow control. */
    private int clearedFrames;

    private long gapNanos;
    private int waitFrames;
    private int framesInPort;
    private Timer timer = Timer.NONE;

    SegmentSender(Scheduler scheduler, IsoTp settings, Waits waits, IsoTpTransport transport) {
        this.waits = waits;
        this.scheduler = scheduler;
        this.settings = settings;
        this.transport = transport;
        layout = FrameLayout.of(settings, Role.ECU);
    }

    void start(byte[] message, FrameLayout layout) {
        frames = layout.segment(message);
        this.layout = layout;
        sentFrames = 0;
        clearedFrames = 1;
        waitFrames = 0;
        transmitNext();
    }

    void stop() {
        timer.cancel();
        frames = List.of();
    }

    void acceptFlowControl(byte[] data) {
        if (data.length < 3 || sentFrames != clearedFrames || sentFrames >= frames.size()) {
            return;
        }
        int status = data[0] & 0xF;
        if (status == FrameLayout.GO) {
            int blockSize = data[1] & 0xFF;
            clearedFrames = blockSize == 0 ? frames.size() : sentFrames + blockSize;
            gapNanos = FrameLayout.stMinNanos(data[2] & 0xFF);
            waitFrames = 0;
            if (framesInPort == 0) {
                transmitAfter(waits.testerFlowControlNanos(), waits.testerStMinAfterFlowControl());
            }
        } else if (status != FrameLayout.WAIT) {
            finish(SendResult.REFUSED);
        } else if (++waitFrames > settings.maxWaitFrames()) {
            finish(SendResult.TIMED_OUT);
        } else {
            restartTimer(settings.timers().nBsNanos(), this::giveUp);
        }
    }

    private void transmitNext() {
        restartTimer(settings.timers().nAsNanos(), this::giveUp);
        framesInPort++;
        transport.transmit(frames.get(sentFrames++), layout, whenFrameLeft);
    }

    private void frameLeft() {
        // The frame may belong to a message that was given up meanwhile.
        if (--framesInPort > 0 || frames.isEmpty()) {
            return;
        }
        if (sentFrames == frames.size()) {
            finish(SendResult.SENT);
        } else if (sentFrames == clearedFrames) {
            restartTimer(settings.timers().nBsNanos(), this::giveUp);
        } else {
            transmitAfter(waits.testerFrameGapNanos(), true);
        }
    }

    /** STmin lies between consecutive frames. It is the peer's need, so no speed factor shortens it. */
    private void transmitAfter(long ownNanos, boolean keepsStMin) {
        if (keepsStMin && gapNanos > 0 && sentFrames > 1) {
            restartTimer(gapNanos + ownNanos, this::transmitNext);
        } else if (ownNanos > 0) {
            timer.cancel();
            timer = scheduler.schedule(ownNanos, this::transmitNext);
        } else {
            transmitNext();
        }
    }

    private void restartTimer(long nanos, Runnable task) {
        timer.cancel();
        timer = scheduler.timeout(nanos, task);
    }

    private void giveUp() {
        finish(SendResult.TIMED_OUT);
    }

    private void finish(SendResult result) {
        stop();
        transport.finishSending(result);
    }
}
