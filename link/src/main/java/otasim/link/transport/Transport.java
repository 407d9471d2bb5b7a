package otasim.link.transport;

import java.util.function.Consumer;
import java.util.function.Predicate;

/** One end of a connection between a tester, such as the gateway, and one ECU. It is used from its scheduler's thread. */
public interface Transport extends AutoCloseable {
    /** What became of a message. */
    enum SendResult {
        SENT,
        /** The other end did not acknowledge in time. */
        TIMED_OUT,
        /** The other end has no room for it. */
        REFUSED
    }

    /** Sends a message after those already queued. {@code whenDone} runs once, and never inside this call. */
    void send(byte[] message, Consumer<SendResult> whenDone);

    /** Whether a message of this length can go to every ECU on the bus at once. */
    default boolean hasFunctionalAddressing(int messageBytes) {
        return false;
    }

    /** Sends such a message now, even between the frames of another. Only this connection's ECU is heard answering. */
    default void sendFunctional(byte[] message, Runnable whenSent) {
        throw new IllegalStateException("this transport has no functional addressing");
    }

    /** At an ECU, sets who gets functional messages. It returns false for one that it will never answer. */
    default void onFunctional(Predicate<byte[]> receiver) {}

    /** Sets who gets each whole message. A message can be lost, and one of a single frame can arrive twice. */
    void onMessage(Consumer<byte[]> receiver);

    /** Sets who is told of each frame of a message that is not whole yet, so that timeouts can wait for the rest. */
    void onProgress(Runnable listener);

    /**
     * Keeps further frames back until {@link #resume()}, so that a more urgent message can have the bus. Timers run on at
     * both ends, so the pause must be short.
     */
    default void pause() {}

    default void resume() {}

    /** Drops whatever is under way, and closes the port. No callback runs afterwards. */
    @Override
    void close();
}
