package otasim.sim.recording;

import java.util.Optional;
import otasim.ecu.install.MemoryRange;
import otasim.link.can.FrameBits;
import otasim.link.uds.Message;

/**
 * One UDS message. A frame's time is that of its end, so the message began one wire time before {@code
 * firstFrameNanos}. On DoIP, the times are those of its first and last TCP segment.
 *
 * @param bytes the message, or its part before the first lost frame; never empty. It may hold a seed, a key or a VIN.
 * @param length as its sender announced it
 * @param firstFrameBits with exact stuffing; {@code segmentation} has the bits of the other frames
 */
public record TimedMessage(
        byte[] bytes,
        int length,
        long firstFrameNanos,
        long lastFrameNanos,
        FrameBits firstFrameBits,
        Segmentation segmentation) {
    /** A longer message is taken for damage. */
    public static final int MAX_BYTES = 4 << 20;

    public static final FrameBits NO_BITS = new FrameBits(0, 0);

    /** A whole message whose frames are not known, such as one from a simulation. */
    public static TimedMessage of(byte[] bytes, long firstFrameNanos, long lastFrameNanos) {
        return new TimedMessage(bytes, bytes.length, firstFrameNanos, lastFrameNanos, NO_BITS, Segmentation.NONE);
    }

    public boolean isWhole() {
        return bytes.length == length;
    }

    /** The unsigned byte, or -1 beyond those that were recorded. */
    public int at(int index) {
        return index < bytes.length ? bytes[index] & 0xFF : -1;
    }

    /** Reads the message's end: a byte that gives the lengths of size and address, then the address and the size. */
    Optional<MemoryRange> rangeAt(int offset) {
        int sizeBytes = at(offset) >> 4;
        int addressBytes = at(offset) & 0xF;
        if (Math.min(sizeBytes, addressBytes) < 1
                || Math.max(sizeBytes, addressBytes) > Long.BYTES
                || !isWhole()
                || length != offset + 1 + addressBytes + sizeBytes) {
            return Optional.empty();
        }
        long address = Message.number(bytes, offset + 1, addressBytes);
        long size = Message.number(bytes, offset + 1 + addressBytes, sizeBytes);
        return (address | size) >>> 62 == 0 ? Optional.of(new MemoryRange(address, size)) : Optional.empty();
    }
}
