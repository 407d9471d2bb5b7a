package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import otasim.delta.InvalidInputException;

/** What VBF, UF2 and DFU files share: fields whose lengths cannot be trusted, checksums, and blocks with addresses. */
final class BinaryFile {
    /** As many as the largest UF2 file has. */
    static final int MAX_BLOCKS = 1 << 19;

    private final String name;
    private final ImageFormat format;
    private final SparseMemory memory = new SparseMemory(this::failure);
    private int blocks;

    BinaryFile(String name, ImageFormat format) {
        this.name = name;
        this.format = format;
    }

    static long crc32(ByteBuffer bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes.duplicate());
        return crc.getValue();
    }

    static long unsignedInt(ByteBuffer in) {
        return Integer.toUnsignedLong(in.getInt());
    }

    /** The next bytes of {@code in}, in its byte order. */
    ByteBuffer take(ByteBuffer in, long bytes, String what) {
        if (bytes > in.remaining()) {
            throw damaged(String.format(
                    Locale.ROOT, "%s is truncated: it needs %,d bytes, and %,d are left", what, bytes, in.remaining()));
        }
        ByteBuffer taken = in.slice(in.position(), (int) bytes).order(in.order());
        in.position(in.position() + (int) bytes);
        return taken;
    }

    void check(String checksum, long stated, long computed) {
        if (stated != computed) {
            throw damaged(String.format(
                    Locale.ROOT, "%s is 0x%04X, but the bytes call for 0x%04X", checksum, stated, computed));
        }
    }

    void store(long address, ByteBuffer data) {
        if (++blocks > MAX_BLOCKS) {
            throw failure(String.format(
                    Locale.ROOT, "over the limit of %,d blocks. Export only the application", MAX_BLOCKS));
        }
        if (address + data.limit() > 1L << Integer.SIZE) {
            throw damaged("the data at " + AddressRange.format(address) + " runs past the last 32-bit address");
        }
        memory.write(address, data);
    }

    FirmwareImage toImage(OptionalLong entry) {
        return new FirmwareImage(name, format, memory.segments(), entry, Optional.empty());
    }

    InvalidInputException damaged(String problem) {
        return failure(problem + ". Export or copy the file again");
    }

    InvalidInputException failure(String message) {
        return new InvalidInputException(name + ": " + format.label() + ": " + message);
    }
}
