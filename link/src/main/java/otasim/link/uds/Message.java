package otasim.link.uds;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Builds a UDS message, whose numbers are big-endian. */
public final class Message {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    public Message u8(int value) {
        out.write(value);
        return this;
    }

    public Message u16(int value) {
        return u8(value >>> 8).u8(value);
    }

    public Message u32(int value) {
        return u16(value >>> 16).u16(value);
    }

    public Message bytes(byte[] bytes) {
        return bytes(bytes, 0, bytes.length);
    }

    public Message bytes(byte[] bytes, int offset, int length) {
        out.write(bytes, offset, length);
        return this;
    }

    public byte[] toBytes() {
        return out.toByteArray();
    }

    /** The lowest {@code length} bytes of a number. */
    public Message number(long value, int length) {
        for (int shift = (length - 1) * Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            u8((int) (value >>> shift));
        }
        return this;
    }

    /** As a trace shows a message, such as {@code 10 03}. */
    public static String hex(byte[] message) {
        return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(message);
    }

    /** The unsigned number in {@code length} bytes of a message. */
    public static long number(byte[] message, int offset, int length) {
        long value = 0;
        for (int i = offset; i < offset + length; i++) {
            value = value << 8 | (message[i] & 0xFF);
        }
        return value;
    }
}
