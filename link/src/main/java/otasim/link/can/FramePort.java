package otasim.link.can;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A device's place on a bus. It hears the CAN ids that it was given, and is used from its scheduler's thread. */
public interface FramePort extends AutoCloseable {
    /** Queues a tester's frame. {@code whenSent} runs once it has left the wire, and never inside this call. */
    void send(CanFrame frame, Runnable whenSent);

    /**
     * Queues an ECU's frame. Each ECU has a CAN controller of its own, so its frame does not wait behind those that the
     * gateway holds for other ECUs.
     */
    default void reply(CanFrame frame, Runnable whenSent) {
        send(frame, whenSent);
    }

    /** Adds an id, such as the functional one. */
    void alsoHear(int id, boolean extended);

    void onFrame(Consumer<CanFrame> receiver);

    /** The same port, but deaf whenever the condition does not hold. */
    default FramePort hearingWhile(BooleanSupplier condition) {
        FramePort port = this;
        return new FramePort() {
            @Override
            public void send(CanFrame frame, Runnable whenSent) {
                port.send(frame, whenSent);
            }

            @Override
            public void alsoHear(int id, boolean extended) {
                port.alsoHear(id, extended);
            }

            @Override
            public void onFrame(Consumer<CanFrame> receiver) {
                port.onFrame(frame -> {
                    if (condition.getAsBoolean()) {
                        receiver.accept(frame);
                    }
                });
            }

            @Override
            public void close() {
                port.close();
            }
        };
    }

    /** Drops the frames that have not wholly left. No callback runs afterwards. */
    @Override
    void close();
}
