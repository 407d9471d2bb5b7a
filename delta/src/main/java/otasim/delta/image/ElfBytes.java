package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import net.fornwall.jelf.BackingFile;
import net.fornwall.jelf.ElfException;
import net.fornwall.jelf.ElfFile;

/**
 * An ELF file with every access checked against its length. It shows jelf one nameless section, because jelf misreads
 * the segments of a file without sections, and sizes its section tables by unchecked fields.
 */
final class ElfBytes implements BackingFile {
    private static final int CLASS_OFFSET = 4;
    private static final int BYTE_ORDER_OFFSET = 5;

    private final ByteBuffer content;
    private final boolean isBigEndian;
    private final int sectionCountOffset;
    private long position;

    ElfBytes(ByteBuffer content) {
        this.content = content;
        ByteBuffer identity = slice("the header", 0, 16);
        isBigEndian = identity.get(BYTE_ORDER_OFFSET) == ElfFile.DATA_MSB;
        sectionCountOffset = identity.get(CLASS_OFFSET) == ElfFile.CLASS_64 ? 60 : 48;
        if (number(sectionCountOffset - 4, Short.BYTES) > Short.MAX_VALUE) {
            throw new ElfException("it claims more than " + Short.MAX_VALUE + " segments");
        }
    }

    boolean is32Bits() {
        return content.get(CLASS_OFFSET) == ElfFile.CLASS_32;
    }

    ByteOrder byteOrder() {
        return isBigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    int sectionCount() {
        return (int) number(sectionCountOffset, Short.BYTES);
    }

    ByteBuffer slice(String what, long offset, long bytes) {
        if (offset < 0 || bytes < 0 || bytes > content.limit() - offset) {
            throw new ElfException(String.format(
                    Locale.ROOT, "it is truncated after %,d bytes, before the end of %s", content.limit(), what));
        }
        return content.slice((int) offset, (int) bytes);
    }

    long number(long offset, int bytes) {
        ByteBuffer field = slice("a header", offset, bytes);
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value = value << Byte.SIZE | (field.get(isBigEndian ? i : bytes - 1 - i) & 0xFF);
        }
        return value;
    }

    @Override
    public void seek(long offset) {
        position = offset;
    }

    @Override
    public void skip(int bytes) {
        position += bytes;
    }

    @Override
    public short readUnsignedByte() {
        short value = (short) number(position, 1);
        long intoSectionFields = position++ - sectionCountOffset;
        if (intoSectionFields < 0 || intoSectionFields >= 2 * Short.BYTES) {
            return value;
        }
        return (short) (intoSectionFields == (isBigEndian ? 1 : 0) ? 1 : 0);
    }

    @Override
    public int read(byte[] destination) {
        slice("a header", position, destination.length).get(destination);
        position += destination.length;
        return destination.length;
    }
}
