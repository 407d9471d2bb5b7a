package otasim.link.transport;

import java.util.OptionalInt;
import otasim.link.Limits;
import otasim.link.can.CanFrame;

/** Which transport a link uses, and how it is set. */
public sealed interface TransportSettings {
    boolean extendedIds();

    /** The longest message that a receiver takes. */
    int maxMessageBytes();

    /**
     * The published link, on classic frames with 11-bit ids.
     *
     * @param ackTimeoutNanos the wait for an acknowledgement, which a link lengthens if its bus is too slow for it
     * @param retries how often a frame is sent again before its message is given up
     */
    record StopAndWait(long ackTimeoutNanos, int retries) implements TransportSettings {
        public static final StopAndWait DEFAULT = new StopAndWait(250_000_000, 3);
        public static final int MAX_MESSAGE_BYTES = 4095;

        public StopAndWait {
            Limits.requireDuration("the acknowledgement timeout", ackTimeoutNanos);
            Limits.requireRange("the number of retries", retries, 0, 100);
        }

        @Override
        public boolean extendedIds() {
            return false;
        }

        @Override
        public int maxMessageBytes() {
            return MAX_MESSAGE_BYTES;
        }
    }

    /**
     * ISO-TP.
     *
     * @param blockSize how many frames a receiver asks for between flow controls; 0 for all at once
     * @param stMinNanos the gap that a receiver asks for between frames
     * @param padding the byte that fills frames up to 8 bytes, if they are filled
     * @param maxWaitFrames how many "wait" flow controls in a row a sender bears
     * @param maxMessageBytes longer messages are answered with "overflow"
     */
    record IsoTp(
            boolean fd,
            boolean extendedIds,
            int blockSize,
            long stMinNanos,
            OptionalInt padding,
            int maxWaitFrames,
            int maxMessageBytes,
            Timers timers,
            Addressing addressing)
            implements TransportSettings {
        public static final int USUAL_PADDING = 0xCC;
        public static final IsoTp DEFAULT = new IsoTp(
                false, false, 0, 0, OptionalInt.of(USUAL_PADDING), 16, 4095, Timers.DEFAULT, Addressing.NORMAL);

        /**
         * How long each end waits.
         *
         * @param nAsNanos the wait for one's own frame to leave
         * @param nBsNanos the wait for a flow control
         * @param nCrNanos the wait for the next consecutive frame
         */
        public record Timers(long nAsNanos, long nBsNanos, long nCrNanos) {
            public static final Timers DEFAULT = new Timers(1_000_000_000, 1_000_000_000, 1_000_000_000);

            public Timers {
                Limits.requireDuration("N_As", nAsNanos);
                Limits.requireDuration("N_Bs", nBsNanos);
                Limits.requireDuration("N_Cr", nCrNanos);
            }
        }

        public IsoTp {
            CanFrame.requireId(addressing.functionalId(extendedIds), extendedIds);
            Limits.requireRange("the ISO-TP block size", blockSize, 0, 255);
            Limits.requireRange("the padding byte", padding.orElse(0), 0, 255);
            Limits.requireRange("the number of wait frames", maxWaitFrames, 0, 255);
            Limits.requireRange("the longest ISO-TP message", maxMessageBytes, 64, 65_535);
            if (stMinNanos < 0
                    || stMinNanos > 127_000_000
                    || stMinNanos % (stMinNanos < 1_000_000 ? 100_000 : 1_000_000) != 0) {
                throw new IllegalArgumentException("ISO-TP cannot express an STmin of " + stMinNanos / 1e6
                        + "ms; choose whole milliseconds from 0ms to 127ms, or tenths from 0.1ms to 0.9ms");
            }
            if (stMinNanos >= timers.nCrNanos()) {
                throw new IllegalArgumentException(
                        "N_Cr would run out during the gap that STmin asks for; make N_Cr longer than STmin");
            }
        }

        public IsoTp withoutStMin() {
            return new IsoTp(
                    fd, extendedIds, blockSize, 0, padding, maxWaitFrames, maxMessageBytes, timers, addressing);
        }

        public IsoTp withFd(boolean used) {
            return new IsoTp(
                    used,
                    extendedIds,
                    blockSize,
                    stMinNanos,
                    padding,
                    maxWaitFrames,
                    maxMessageBytes,
                    timers,
                    addressing);
        }
    }
}
