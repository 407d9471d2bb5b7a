package otasim.link.isotp;

import java.nio.ByteBuffer;
import otasim.link.clock.Scheduler;
import otasim.link.clock.Scheduler.Timer;
import otasim.link.transport.Reassembly;
import otasim.link.transport.TransportSettings.IsoTp;

/** Puts a message together from its frames. Malformed frames are ignored; a gap in the sequence drops the message. */
final class SegmentReceiver {
    private final Scheduler scheduler;
    private final IsoTp settings;
    private final long latencyNanos;
    private final IsoTpTransport transport;
    private final Reassembly message = new Reassembly();
    private final Runnable giveUp = this::stop;
    private int missingBytes;
    private int frameBytes;
    private int consecutiveFrames;
    private Timer timer = Timer.NONE;

    SegmentReceiver(Scheduler scheduler, IsoTp settings, long latencyNanos, IsoTpTransport transport) {
        this.latencyNanos = latencyNanos;
        this.scheduler = scheduler;
        this.settings = settings;
        this.transport = transport;
    }

    void stop() {
        timer.cancel();
        missingBytes = 0;
        message.clear();
    }

    void acceptWhole(byte[] whole) {
        stop();
        transport.deliver(whole);
    }

    void acceptFirst(byte[] data, FrameLayout layout) {
        if (data.length < layout.classicBodyBytes()) {
            return;
        }
        int shortLength = (data[0] & 0xF) << 8 | (data[1] & 0xFF);
        int headerBytes = shortLength > 0 ? 2 : 6;
        long length = shortLength > 0
                ? shortLength
                : Integer.toUnsignedLong(ByteBuffer.wrap(data).getInt(2));
        int longestSingle = data.length - (data.length > layout.classicBodyBytes() ? 2 : 1);
        if (length <= (shortLength > 0 ? longestSingle : FrameLayout.MAX_SHORT_LENGTH)) {
            return;
        }
        stop();
        if (length > settings.maxMessageBytes()) {
            transport.transmit(layout.flowControl(FrameLayout.OVERFLOW, 0, 0), layout, () -> {});
            return;
        }
        message.append(data, headerBytes, data.length - headerBytes);
        missingBytes = (int) length - message.size();
        frameBytes = data.length;
        consecutiveFrames = 0;
        askForMore(layout);
        transport.reportProgress();
    }

    void acceptConsecutive(byte[] data, FrameLayout layout) {
        int count = Math.min(missingBytes, frameBytes - 1);
        int sequence = data[0] & 0xF;
        boolean repeated = consecutiveFrames > 0 && sequence == (consecutiveFrames & 0xF);
        if (missingBytes == 0 || data.length <= count || data.length > frameBytes || repeated) {
            return;
        }
        if (sequence != (++consecutiveFrames & 0xF)) {
            stop();
            return;
        }
        message.append(data, 1, count);
        missingBytes -= count;
        if (missingBytes == 0) {
            timer.cancel();
            transport.deliver(message.take());
            return;
        }
        if (settings.blockSize() > 0 && consecutiveFrames % settings.blockSize() == 0) {
            askForMore(layout);
        } else {
            awaitNextFrame();
        }
        transport.reportProgress();
    }

    private void askForMore(FrameLayout layout) {
        timer.cancel();
        Runnable ask = () -> transport.transmit(layout.clearToSend(settings), layout, this::awaitNextFrame);
        if (latencyNanos == 0) {
            ask.run();
        } else {
            timer = scheduler.schedule(latencyNanos, ask);
        }
    }

    private void awaitNextFrame() {
        timer.cancel();
        if (missingBytes > 0) {
            timer = scheduler.timeout(settings.timers().nCrNanos(), giveUp);
        }
    }
}
