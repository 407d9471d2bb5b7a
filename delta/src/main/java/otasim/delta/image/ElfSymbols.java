package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.IntStream;
import net.fornwall.jelf.ElfException;
import net.fornwall.jelf.ElfSectionHeader;

/** Finds a variable's initial value in a 32-bit ELF file, by way of its symbol table. */
public final class ElfSymbols {
    private static final int SECTION_TABLE_FIELD = 32;
    private static final int SECTION_HEADER_BYTES_FIELD = 46;
    private static final int SYMBOL_BYTES = 16;
    private static final int SYMBOL_VALUE_FIELD = 4;
    private static final int SYMBOL_SECTION_FIELD = 14;

    private record Section(long type, long address, long offset, long bytes, long link) {}

    private final ElfBytes file;

    private ElfSymbols(ElfBytes file) {
        this.file = file;
    }

    public static boolean isElf(byte[] content) {
        return new String(FormatRecognizer.head(ByteBuffer.wrap(content), Integer.BYTES), StandardCharsets.ISO_8859_1)
                .equals(FormatRecognizer.ELF_MAGIC);
    }

    /** The bytes from the symbol to the end of its section, in the file's byte order. A 64-bit file has none. */
    public static Optional<ByteBuffer> dataFrom(String symbol, String fileName, byte[] content) {
        try {
            ElfBytes file = new ElfBytes(ByteBuffer.wrap(content));
            return file.is32Bits() ? new ElfSymbols(file).find(symbol) : Optional.empty();
        } catch (ElfException e) {
            throw ElfReader.damaged(fileName, e);
        }
    }

    private Optional<ByteBuffer> find(String symbol) {
        return IntStream.range(0, file.sectionCount())
                .mapToObj(this::section)
                .filter(section -> section.type() == ElfSectionHeader.SHT_SYMTAB)
                .findFirst()
                .flatMap(table -> find(symbol, table));
    }

    private Optional<ByteBuffer> find(String symbol, Section table) {
        ByteBuffer wanted = StandardCharsets.US_ASCII.encode(symbol + '\0');
        ByteBuffer names = contentOf(section(table.link()));
        for (long entry = table.offset();
                entry + SYMBOL_BYTES <= table.offset() + table.bytes();
                entry += SYMBOL_BYTES) {
            long name = word(entry);
            long home = file.number(entry + SYMBOL_SECTION_FIELD, Short.BYTES);
            // Section 0 means that the symbol is only used here, and defined elsewhere.
            if (home != 0
                    && name + wanted.limit() <= names.limit()
                    && names.slice((int) name, wanted.limit()).equals(wanted)) {
                Section section = section(home);
                long skipped = word(entry + SYMBOL_VALUE_FIELD) - section.address();
                if (section.type() == ElfSectionHeader.SHT_NOBITS || skipped < 0 || skipped > section.bytes()) {
                    throw new ElfException("it holds no bytes for " + symbol);
                }
                return Optional.of(
                        contentOf(section).position((int) skipped).slice().order(file.byteOrder()));
            }
        }
        return Optional.empty();
    }

    private Section section(long index) {
        if (index >= file.sectionCount()) {
            throw new ElfException("it refers to section " + index + ", which it does not have");
        }
        long header = word(SECTION_TABLE_FIELD) + index * file.number(SECTION_HEADER_BYTES_FIELD, Short.BYTES);
        return new Section(
                word(header + 4), word(header + 12), word(header + 16), word(header + 20), word(header + 24));
    }

    private ByteBuffer contentOf(Section section) {
        return file.slice("a section", section.offset(), section.bytes());
    }

    private long word(long offset) {
        return file.number(offset, Integer.BYTES);
    }
}
