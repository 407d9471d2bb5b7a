package otasim.sim.recording.format;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import otasim.link.can.CanFrame;

/** Reads Linux's frames: the id with its flags, the length, CAN FD's flags, two spare bytes, and the data. */
final class SocketCanFrames {
    private static final int HEADER_BYTES = 8;
    private static final int REMOTE_FLAG = 0x4000_0000;
    private static final int RATE_SWITCH_FLAG = 0x01;
    private static final int FD_FLAG = 0x04;
    private static final int KNOWN_FLAGS = 0x07;
    private static final int XL_FLAG = 0x80;
    private static final int MAX_AWAITED_ECHOES = 64;

    private record Sent(String channel, CanFrame frame) {}

    private final Reading reading;
    private final boolean swappedIds;
    private final Deque<Sent> awaitingEcho = new ArrayDeque<>();
    private final Set<String> echoingChannels = new HashSet<>();

    SocketCanFrames(Reading reading, boolean swappedIds) {
        this.reading = reading;
        this.swappedIds = swappedIds;
    }

    static int idWord(ByteBuffer frame, boolean swapped) {
        return swapped ? Integer.reverseBytes(frame.getInt(0)) : frame.getInt(0);
    }

    /** An error frame has no other flag, and its classes fit in as many bits as a standard id. */
    static boolean isPossible(int idWord) {
        return (idWord & Frames.EXTENDED_FLAG) != 0
                ? (idWord & Frames.ERROR_FLAG) == 0
                : (idWord & Frames.ID_MASK) <= Frames.MAX_STANDARD_ID;
    }

    void accept(String channel, long nanos, ByteBuffer bytes, boolean outgoing) {
        Binary.require(bytes, HEADER_BYTES);
        int word = idWord(bytes, swappedIds);
        int length = Binary.u8(bytes, 4);
        if ((length & XL_FLAG) != 0) {
            reading.foreign("CAN XL frames");
        } else if (!isPossible(word)) {
            throw new UnreadableRecord("its id does not fit its flags");
        } else if ((word & Frames.ERROR_FLAG) != 0) {
            reading.errorFrame(channel, nanos);
        } else if ((word & REMOTE_FLAG) != 0) {
            reading.irrelevant();
        } else {
            // Old kernels left the byte of flags uninitialised, and marked CAN FD by the size alone.
            int flags = Binary.u8(bytes, 5) > KNOWN_FLAGS ? 0 : Binary.u8(bytes, 5);
            boolean fd = (flags & FD_FLAG) != 0
                    || bytes.limit() == HEADER_BYTES + CanFrame.FD_BYTES
                    || length > CanFrame.CLASSIC_BYTES;
            CanFrame frame = Frames.of(
                    word & Frames.ID_MASK,
                    (word & Frames.EXTENDED_FLAG) != 0,
                    fd,
                    (flags & RATE_SWITCH_FLAG) != 0,
                    Binary.bytes(bytes, HEADER_BYTES, length));
            if (isDouble(new Sent(channel, frame), outgoing)) {
                reading.irrelevant();
            } else {
                reading.frame(channel, nanos, frame);
            }
        }
    }

    /**
     * A cooked capture has the machine's own frames twice: as they are queued, and as an echo once they have left. The echo
     * has the true time, so it is the one that counts as soon as a channel is known to echo.
     */
    private boolean isDouble(Sent sent, boolean outgoing) {
        if (!outgoing) {
            if (awaitingEcho.isEmpty() || !awaitingEcho.remove(sent)) {
                return false;
            }
            echoingChannels.add(sent.channel());
            return true;
        }
        if (echoingChannels.contains(sent.channel())) {
            return true;
        }
        if (awaitingEcho.size() == MAX_AWAITED_ECHOES) {
            awaitingEcho.remove();
        }
        awaitingEcho.add(sent);
        return false;
    }
}
