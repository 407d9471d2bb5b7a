package otasim.link.isotp;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import otasim.link.can.CanFrame;
import otasim.link.transport.Role;
import otasim.link.transport.TransportSettings.IsoTp;

/**
 * Builds the four kinds of ISO-TP frame, for classic CAN or for CAN FD.
 *
 * @param address with extended addressing, the receiver's, which comes first in each frame
 */
public record FrameLayout(boolean fd, boolean rateSwitch, OptionalInt padding, OptionalInt address) {
    static final int SINGLE = 0;
    static final int FIRST = 1;
    static final int CONSECUTIVE = 2;
    static final int FLOW_CONTROL = 3;

    static final int GO = 0;
    static final int WAIT = 1;
    static final int OVERFLOW = 2;

    static final int MAX_SHORT_LENGTH = 4095;

    public static FrameLayout of(IsoTp settings, Role receiver) {
        OptionalInt address = settings.addressing().extension().stream()
                .mapToInt(both -> both.of(receiver))
                .findFirst();
        return new FrameLayout(settings.fd(), settings.fd(), settings.padding(), address);
    }

    /** A message's frames, flow control aside. */
    public List<byte[]> segment(byte[] message) {
        int length = message.length;
        int frameBytes = (fd ? CanFrame.FD_BYTES : CanFrame.CLASSIC_BYTES) - addressBytes();
        if (length < classicBodyBytes()) {
            return List.of(frame(new byte[] {(byte) length}, message, 0, length));
        }
        if (length <= maxSingleBytes()) {
            return List.of(frame(new byte[] {0, (byte) length}, message, 0, length));
        }
        byte[] header = length <= MAX_SHORT_LENGTH
                ? new byte[] {(byte) (FIRST << 4 | length >> 8), (byte) length}
                : ByteBuffer.allocate(6)
                        .put((byte) (FIRST << 4))
                        .putInt(2, length)
                        .array();
        List<byte[]> frames = new ArrayList<>();
        for (int offset = 0; offset < length; ) {
            int count = Math.min(length - offset, frameBytes - header.length);
            frames.add(frame(header, message, offset, count));
            offset += count;
            header = new byte[] {(byte) (CONSECUTIVE << 4 | (frames.size() & 0xF))};
        }
        return frames;
    }

    /** The flow control with which a receiver of these settings asks for more. */
    public byte[] clearToSend(IsoTp settings) {
        long nanos = settings.stMinNanos();
        long stMin = nanos % 1_000_000 == 0 ? nanos / 1_000_000 : 0xF0 + nanos / 100_000;
        return flowControl(GO, settings.blockSize(), (int) stMin);
    }

    int addressBytes() {
        return address.isPresent() ? 1 : 0;
    }

    /** A frame's body is what follows the address. */
    int classicBodyBytes() {
        return CanFrame.CLASSIC_BYTES - addressBytes();
    }

    int maxSingleBytes() {
        return fd ? CanFrame.FD_BYTES - addressBytes() - 2 : classicBodyBytes() - 1;
    }

    /** Empty unless the body is that of a well-formed single frame. */
    Optional<byte[]> messageIn(byte[] body) {
        int headerBytes = body.length > classicBodyBytes() ? 2 : 1;
        int length = body[headerBytes - 1] & 0xFF;
        boolean isSingle = headerBytes == 1 ? length >> 4 == SINGLE : body[0] == 0;
        return isSingle && length > 0 && headerBytes + length <= body.length
                ? Optional.of(Arrays.copyOfRange(body, headerBytes, headerBytes + length))
                : Optional.empty();
    }

    FrameLayout like(CanFrame frame) {
        return new FrameLayout(frame.fd(), frame.rateSwitch(), padding, address);
    }

    FrameLayout addressedTo(int receiver) {
        return address.isEmpty() ? this : new FrameLayout(fd, rateSwitch, padding, OptionalInt.of(receiver));
    }

    CanFrame frameOn(int id, boolean extended, byte[] data) {
        return new CanFrame(id, extended, fd, rateSwitch, data);
    }

    byte[] flowControl(int status, int blockSize, int stMin) {
        byte[] header = {(byte) (FLOW_CONTROL << 4 | status), (byte) blockSize, (byte) stMin};
        return frame(header, header, 0, 0);
    }

    /** A reserved value counts as the longest gap. */
    public static long stMinNanos(int code) {
        return code > 0xF0 && code <= 0xF9 ? (code - 0xF0) * 100_000L : Math.min(code, 0x7F) * 1_000_000L;
    }

    private byte[] frame(byte[] header, byte[] message, int offset, int count) {
        int used = addressBytes() + header.length + count;
        // Above 8 bytes only some lengths exist, so those frames are filled even on a link without padding.
        byte[] data =
                new byte[CanFrame.fittingBytes(padding.isPresent() ? Math.max(used, CanFrame.CLASSIC_BYTES) : used)];
        data[0] = (byte) address.orElse(0);
        System.arraycopy(header, 0, data, addressBytes(), header.length);
        System.arraycopy(message, offset, data, used - count, count);
        Arrays.fill(data, used, data.length, (byte) padding.orElse(IsoTp.USUAL_PADDING));
        return data;
    }
}
