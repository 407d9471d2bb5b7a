package otasim.sim.recording.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads the fixed pieces of a binary format. */
final class Binary {
    private Binary() {}

    /** Throws an {@link EOFException} if the file ends first. */
    static ByteBuffer read(InputStream in, int bytes, ByteOrder order) throws IOException {
        byte[] content = new byte[bytes];
        if (in.readNBytes(content, 0, bytes) < bytes) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(content).order(order);
    }

    /** For a stream that supports marks. */
    static boolean hasMore(InputStream in) throws IOException {
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    /** Reads rather than seeks, since a seek does not notice the end of a file. */
    static void skip(InputStream in, long bytes) throws IOException {
        for (long left = bytes; left > 0; left -= 8_192) {
            read(in, (int) Math.min(left, 8_192), ByteOrder.BIG_ENDIAN);
        }
    }

    static void require(ByteBuffer record, int bytes) {
        if (record.limit() < bytes) {
            throw new UnreadableRecord("it is too short for its type");
        }
    }

    static int u8(ByteBuffer record, int offset) {
        return record.get(offset) & 0xFF;
    }

    static int u16(ByteBuffer record, int offset) {
        return record.getShort(offset) & 0xFFFF;
    }

    static long u32(ByteBuffer record, int offset) {
        return Integer.toUnsignedLong(record.getInt(offset));
    }

    static byte[] bytes(ByteBuffer record, int offset, int count) {
        require(record, offset + count);
        byte[] bytes = new byte[count];
        record.get(offset, bytes);
        return bytes;
    }

    /** The bytes from an offset on, in the same byte order. */
    static ByteBuffer from(ByteBuffer record, int offset) {
        require(record, offset);
        return record.slice(offset, record.limit() - offset).order(record.order());
    }
}
