package otasim.sim.recording.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** The objects of a BLF file as one stream. The file packs them into containers, and an object may span two. */
final class BlfContainers extends InputStream {
    static final int MAX_CONTAINER_BYTES = 16 << 20;

    /** "LOBJ", the size and version of the header, the size of the object, and its type. */
    static final int BASE_HEADER_BYTES = 16;

    private static final int OBJECT_MAGIC = 0x4A424F4C;
    private static final int MAX_PADDING_BYTES = 4;
    private static final int CONTAINER = 10;
    private static final int CONTAINER_HEADER_BYTES = 16;
    private static final int STORED = 0;
    private static final int ZLIB = 2;

    private final InputStream file;
    private ByteBuffer content = ByteBuffer.allocate(0);
    private boolean cutOff;

    BlfContainers(InputStream file) {
        this.file = file;
    }

    /** The base header of the next object, or null at the end. Padding of a few bytes may come first. */
    static @Nullable ByteBuffer nextHeader(InputStream in) throws IOException {
        int first = in.read();
        for (int padding = 0; first >= 0 && first != 'L' && padding < MAX_PADDING_BYTES; padding++) {
            first = in.read();
        }
        if (first < 0) {
            return null;
        }
        byte[] header = new byte[BASE_HEADER_BYTES];
        header[0] = (byte) first;
        if (in.readNBytes(header, 1, BASE_HEADER_BYTES - 1) < BASE_HEADER_BYTES - 1) {
            throw new EOFException();
        }
        ByteBuffer fields = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN);
        if (fields.getInt(0) != OBJECT_MAGIC || Binary.u32(fields, 8) < BASE_HEADER_BYTES) {
            throw new UnreadableRecord("no object starts where one should");
        }
        return fields;
    }

    @Override
    public int read() throws IOException {
        return fill() ? content.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length == 0 || !fill()) {
            return length == 0 ? 0 : -1;
        }
        int count = Math.min(length, content.remaining());
        content.get(target, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        while (!content.hasRemaining()) {
            if (cutOff) {
                throw new EOFException();
            }
            ByteBuffer header = nextHeader(file);
            if (header == null) {
                return false;
            }
            long bodyBytes = Binary.u32(header, 8) - BASE_HEADER_BYTES;
            requireWithinLimit(bodyBytes);
            byte[] body = file.readNBytes((int) bodyBytes);
            cutOff = body.length < bodyBytes;
            if (header.getInt(12) != CONTAINER) {
                content = ByteBuffer.allocate(BASE_HEADER_BYTES + body.length)
                        .put(header)
                        .put(body)
                        .flip();
            } else if (body.length >= CONTAINER_HEADER_BYTES) {
                content = unpack(ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN));
            }
        }
        return true;
    }

    private static void requireWithinLimit(long bytes) {
        if (bytes > MAX_CONTAINER_BYTES) {
            throw new UnreadableRecord(
                    "a container is larger than the limit of " + (MAX_CONTAINER_BYTES >> 20) + " MiB");
        }
    }

    /** A container that is cut off gives what it has. */
    private ByteBuffer unpack(ByteBuffer container) {
        int method = Binary.u16(container, 0);
        ByteBuffer packed = Binary.from(container, CONTAINER_HEADER_BYTES);
        if (method == STORED) {
            return packed;
        }
        if (method != ZLIB) {
            throw new UnreadableRecord("a container has the unknown compression " + method);
        }
        requireWithinLimit(Binary.u32(container, 8));
        // The spare byte lets the inflater reach the checksum.
        ByteBuffer unpacked = ByteBuffer.allocate(container.getInt(8) + 1);
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed);
            inflater.inflate(unpacked);
            if (!inflater.finished() && !cutOff) {
                throw new DataFormatException();
            }
            return unpacked.flip();
        } catch (DataFormatException e) {
            throw new UnreadableRecord("a container's compression is broken");
        } finally {
            inflater.end();
        }
    }
}
