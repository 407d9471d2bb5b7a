package otasim.link.trace;

import java.nio.ByteBuffer;
import java.time.Instant;
import otasim.link.bus.BusEvent.Fate;
import otasim.link.bus.BusEvent.FrameSent;
import otasim.link.can.CanFrame;

/** A big-endian pcap file of SocketCAN frames. It has no field that tells buses apart. */
record PcapFormat(Instant start) implements TraceFormat {
    private static final int MAGIC = 0xA1B2C3D4;
    private static final int VERSION_2_4 = 0x0002_0004;
    private static final int LINK_TYPE_SOCKETCAN = 227;
    private static final int FILE_HEADER_BYTES = 24;
    private static final int RECORD_HEADER_BYTES = 16;
    private static final int FRAME_HEADER_BYTES = 8;
    private static final int EXTENDED_ID_FLAG = 0x80000000;
    private static final int FD_FLAG = 0x04;
    private static final int RATE_SWITCH_FLAG = 0x01;

    @Override
    public byte[] header() {
        return ByteBuffer.allocate(FILE_HEADER_BYTES)
                .putInt(MAGIC)
                .putInt(VERSION_2_4)
                .putLong(0)
                .putInt(FRAME_HEADER_BYTES + CanFrame.FD_BYTES)
                .putInt(LINK_TYPE_SOCKETCAN)
                .array();
    }

    @Override
    public byte[] record(FrameSent sent, int busIndex) {
        Instant time = start.plusNanos(sent.endNanos());
        CanFrame frame = sent.frame();
        int fdFlags = (frame.fd() ? FD_FLAG : 0) | (frame.rateSwitch() ? RATE_SWITCH_FLAG : 0);
        return sent.fate() == Fate.ERRORED
                ? packet(time, ERROR_FRAME_ID, 0, new byte[CanFrame.CLASSIC_BYTES])
                : packet(time, frame.id() | (frame.extended() ? EXTENDED_ID_FLAG : 0), fdFlags, frame.data());
    }

    private static byte[] packet(Instant time, int idAndFlags, int fdFlags, byte[] data) {
        int packetBytes = FRAME_HEADER_BYTES + (fdFlags != 0 ? CanFrame.FD_BYTES : CanFrame.CLASSIC_BYTES);
        return ByteBuffer.allocate(RECORD_HEADER_BYTES + packetBytes)
                .putInt((int) time.getEpochSecond())
                .putInt(time.getNano() / 1000)
                .putInt(packetBytes)
                .putInt(packetBytes)
                .putInt(idAndFlags)
                .put((byte) data.length)
                .put((byte) fdFlags)
                .putShort((short) 0)
                .put(data)
                .array();
    }
}
