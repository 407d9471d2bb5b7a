package otasim.sim.recording.format;

import otasim.link.can.CanFrame;
import otasim.sim.recording.TimedMessage;

/** One thing that a logger saw. On each channel, the times never fall. */
public sealed interface Recorded {
    String channel();

    /** When it ended. */
    long nanos();

    /** A data frame. */
    record Frame(String channel, long nanos, CanFrame frame) implements Recorded {}

    /** A frame that an error destroyed. */
    record ErrorFrame(String channel, long nanos) implements Recorded {}

    /** A diagnostic message between two logical addresses. */
    record Doip(String channel, int source, int target, TimedMessage message) implements Recorded {
        @Override
        public long nanos() {
            return message.lastFrameNanos();
        }
    }
}
