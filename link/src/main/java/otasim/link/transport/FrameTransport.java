package otasim.link.transport;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.can.FramePort;

/** What every transport shares: it sends queued messages one at a time, and tells its listeners what arrives. */
public abstract class FrameTransport implements Transport {
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Outgoing(byte[] message, Consumer<SendResult> whenDone) {}

    private record HeldFrame(CanFrame frame, Runnable whenSent) {}

    private final FramePort port;
    private final CanIds ids;
    private final Role role;
    private final Queue<Outgoing> outbox = new ArrayDeque<>(2);
    private final Queue<HeldFrame> heldFrames = new ArrayDeque<>(1);
    private boolean paused;
    private Consumer<byte[]> receiver = message -> {};
    private Runnable progressListener = () -> {};

    protected FrameTransport(FramePort port, CanIds ids, Role role) {
        this.port = port;
        this.ids = ids;
        this.role = role;
    }

    /** Takes a frame that the port has heard. */
    public abstract void accept(CanFrame frame);

    /** Starts on a message. {@link #finishSending} must follow, but not inside this call. */
    protected abstract void startSending(byte[] message);

    protected abstract void cancelTimers();

    @Override
    public final void send(byte[] message, Consumer<SendResult> whenDone) {
        if (message.length == 0) {
            throw new IllegalArgumentException("a message needs at least one byte");
        }
        outbox.add(new Outgoing(message, whenDone));
        if (outbox.size() == 1) {
            startSending(message);
        }
    }

    @Override
    public final void onMessage(Consumer<byte[]> receiver) {
        this.receiver = receiver;
    }

    @Override
    public final void onProgress(Runnable listener) {
        progressListener = listener;
    }

    @Override
    public final void pause() {
        paused = true;
    }

    @Override
    public final void resume() {
        paused = false;
        while (!heldFrames.isEmpty()) {
            HeldFrame held = heldFrames.remove();
            transmitAtOnce(held.frame, held.whenSent);
        }
    }

    @Override
    public final void close() {
        heldFrames.clear();
        cancelTimers();
        port.close();
        receiver = message -> {};
        progressListener = () -> {};
    }

    public final void finishSending(SendResult result) {
        Outgoing finished = outbox.remove();
        if (!outbox.isEmpty()) {
            startSending(outbox.element().message);
        }
        finished.whenDone.accept(result);
    }

    /** Sends a classic frame on this end's id. */
    protected final void transmit(byte[] data, Runnable whenSent) {
        transmit(
                new CanFrame(role == Role.TESTER ? ids.request() : ids.response(), ids.extended(), false, data),
                whenSent);
    }

    protected final void transmit(CanFrame frame, Runnable whenSent) {
        if (paused) {
            heldFrames.add(new HeldFrame(frame, whenSent));
        } else {
            transmitAtOnce(frame, whenSent);
        }
    }

    protected final void transmitAtOnce(CanFrame frame, Runnable whenSent) {
        if (role == Role.TESTER) {
            port.send(frame, whenSent);
        } else {
            port.reply(frame, whenSent);
        }
    }

    public final void deliver(byte[] message) {
        receiver.accept(message);
    }

    public final void reportProgress() {
        progressListener.run();
    }
}
