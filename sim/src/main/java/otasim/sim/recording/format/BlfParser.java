package otasim.sim.recording.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import otasim.link.can.CanFrame;

/** Vector's binary log: a file header, then objects of a type each. All numbers are little-endian. */
final class BlfParser implements RecordingFile.Parser {
    private static final int CAN_MESSAGE = 1;
    private static final int CAN_ERROR = 2;
    private static final int ETHERNET_FRAME = 71;
    private static final int CAN_ERROR_EXT = 73;
    private static final int CAN_MESSAGE_2 = 86;
    private static final int CAN_FD_MESSAGE = 100;
    private static final int CAN_FD_MESSAGE_64 = 101;
    private static final int CAN_FD_ERROR_64 = 104;
    private static final int ETHERNET_FRAME_EX = 120;

    /** More than any CAN object has. The rest of a longer object is passed over. */
    private static final int MAX_READ_BYTES = 256;

    private static final int TEN_MICROSECONDS = 1;
    private static final int REMOTE_FLAG = 0x80;
    private static final int TRANSMIT_REQUEST = 2;

    static Optional<RecordingFile.Parser> recognize(byte[] head) {
        return new String(head, 0, Math.min(head.length, 8), StandardCharsets.ISO_8859_1).matches("(?s)LOGG.\\x00{3}")
                ? Optional.of(new BlfParser())
                : Optional.empty();
    }

    @Override
    public String format() {
        return "Vector BLF";
    }

    @Override
    public void read(InputStream file, Reading reading) throws IOException {
        ByteBuffer opening = Binary.read(file, 36, ByteOrder.LITTLE_ENDIAN);
        Binary.skip(file, Binary.u32(opening, 4) - opening.limit());
        InputStream objects = new BlfContainers(file);
        long number = 1;
        reading.at("object", number);
        for (ByteBuffer base = BlfContainers.nextHeader(objects);
                base != null;
                base = BlfContainers.nextHeader(objects)) {
            long restBytes = Binary.u32(base, 8) - BlfContainers.BASE_HEADER_BYTES;
            ByteBuffer rest = Binary.read(objects, (int) Math.min(restBytes, MAX_READ_BYTES), ByteOrder.LITTLE_ENDIAN);
            Binary.skip(objects, restBytes - rest.limit());
            try {
                readObject(base.getInt(12), Binary.u16(base, 4), rest, reading);
            } catch (UnreadableRecord e) {
                reading.unreadable(e);
            }
            reading.at("object", ++number);
        }
        // The header's count shows a cut that falls between two containers.
        if (number <= Binary.u32(opening, 32)) {
            reading.cutOff();
        }
    }

    private static void readObject(int type, int headerBytes, ByteBuffer rest, Reading reading) {
        switch (type) {
            case CAN_MESSAGE, CAN_MESSAGE_2, CAN_FD_MESSAGE ->
                readMessage(type, body(rest, headerBytes, type == CAN_FD_MESSAGE ? 20 : 16), nanos(rest), reading);
            case CAN_FD_MESSAGE_64 -> readMessage64(body(rest, headerBytes, 40), headerBytes, nanos(rest), reading);
            case CAN_ERROR, CAN_ERROR_EXT, CAN_FD_ERROR_64 -> {
                ByteBuffer body = body(rest, headerBytes, 2);
                int channel = type == CAN_FD_ERROR_64 ? Binary.u8(body, 0) : Binary.u16(body, 0);
                reading.errorFrame(Integer.toString(channel), nanos(rest));
            }
            case ETHERNET_FRAME, ETHERNET_FRAME_EX -> reading.foreign("Ethernet frames");
            default -> reading.irrelevant();
        }
    }

    private static ByteBuffer body(ByteBuffer rest, int headerBytes, int leastBytes) {
        if (headerBytes < 2 * BlfContainers.BASE_HEADER_BYTES) {
            throw new UnreadableRecord("its header has no time");
        }
        ByteBuffer body = Binary.from(rest, headerBytes - BlfContainers.BASE_HEADER_BYTES);
        Binary.require(body, leastBytes);
        return body;
    }

    /** Both versions of the header have the unit and the time in the same places. */
    private static long nanos(ByteBuffer rest) {
        long unitNanos = rest.getInt(0) == TEN_MICROSECONDS ? 10_000 : 1;
        long time = rest.getLong(8);
        if (time < -Reading.MAX_NANOS / unitNanos || time > Reading.MAX_NANOS / unitNanos) {
            throw new UnreadableRecord("its time is out of range");
        }
        return time * unitNanos;
    }

    /** Channel, flags, length code and id. Classic data follows at once; CAN FD puts its own flags and the length first. */
    private static void readMessage(int type, ByteBuffer body, long nanos, Reading reading) {
        String channel = Integer.toString(Binary.u16(body, 0));
        int flags = Binary.u8(body, 2);
        if ((flags & REMOTE_FLAG) != 0 || flags == TRANSMIT_REQUEST) {
            reading.irrelevant();
        } else if (type == CAN_FD_MESSAGE) {
            int fdFlags = Binary.u8(body, 13);
            boolean fd = (fdFlags & 1) != 0;
            byte[] data = Binary.bytes(
                    body, 20, Math.min(Binary.u8(body, 14), fd ? CanFrame.FD_BYTES : CanFrame.CLASSIC_BYTES));
            reading.frame(channel, nanos, frame(body.getInt(4), fd, (fdFlags & 2) != 0, data));
        } else {
            byte[] data = Binary.bytes(body, 8, Math.min(Binary.u8(body, 3), CanFrame.CLASSIC_BYTES));
            reading.frame(channel, nanos, frame(body.getInt(4), false, false, data));
            if (type == CAN_MESSAGE_2 && body.limit() > 20 && !reading.knowsRates(channel)) {
                VectorRates.ofFrame(Binary.u32(body, 16), Binary.u8(body, 20))
                        .ifPresent(rates -> reading.statedRates(channel, rates));
            }
        }
    }

    private static void readMessage64(ByteBuffer body, int headerBytes, long nanos, Reading reading) {
        String channel = Integer.toString(Binary.u8(body, 0));
        int flags = body.getInt(12);
        if ((flags & VectorRates.REMOTE_FLAG) != 0 || Binary.u8(body, 34) == TRANSMIT_REQUEST) {
            reading.irrelevant();
            return;
        }
        // Some loggers store fewer bytes than the frame has. Vector's tools take the rest as zeros.
        int length = Binary.u8(body, 2);
        int extraOffset = Binary.u8(body, 35);
        int storedBytes = (extraOffset == 0 ? body.limit() : extraOffset - headerBytes) - 40;
        byte[] data = Arrays.copyOf(Binary.bytes(body, 40, Math.max(0, Math.min(length, storedBytes))), length);
        reading.frame(
                channel,
                nanos,
                frame(
                        body.getInt(4),
                        (flags & VectorRates.FD_FLAG) != 0,
                        (flags & VectorRates.RATE_SWITCH_FLAG) != 0,
                        data));
        VectorRates.ofTimings(Binary.u32(body, 16), Binary.u32(body, 20))
                .ifPresent(rates -> reading.statedRates(channel, rates));
    }

    private static CanFrame frame(int id, boolean fd, boolean rateSwitch, byte[] data) {
        return Frames.of(id & Frames.ID_MASK, (id & Frames.EXTENDED_FLAG) != 0, fd, rateSwitch, data);
    }
}
