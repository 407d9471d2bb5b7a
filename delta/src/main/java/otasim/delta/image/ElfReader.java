package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import net.fornwall.jelf.ElfException;
import net.fornwall.jelf.ElfFile;
import net.fornwall.jelf.ElfSectionHeader;
import net.fornwall.jelf.ElfSegment;
import otasim.delta.InvalidInputException;

/** Reads the loadable segments of an ELF file, each at its physical address: where it is stored, not where it runs. */
final class ElfReader {
    private static final long MAX_ADDRESS = 1L << 62;
    private static final int SHF_ALLOC = 2;

    private final String name;
    private final ElfBytes file;
    private final ElfFile elf;
    private String place = "";

    private ElfReader(String name, ElfBytes file) {
        this.name = name;
        this.file = file;
        elf = ElfFile.from(file);
    }

    static FirmwareImage read(String name, ByteBuffer content) {
        try {
            return new ElfReader(name, new ElfBytes(content)).read();
        } catch (ElfException e) {
            throw damaged(name, e);
        }
    }

    static InvalidInputException damaged(String name, ElfException cause) {
        return new InvalidInputException(
                name + ": the ELF file is damaged: " + cause.getMessage() + ". Build or copy it again", cause);
    }

    private FirmwareImage read() {
        if (elf.e_type == ElfFile.ET_REL) {
            throw new InvalidInputException(name + ": this ELF file is an object file, which has no addresses yet."
                    + " Give the linked program");
        }
        // The table comes last in the file, so it shows a cut that spared the segments.
        file.slice("the section table", word(elf.e_shoff), (long) file.sectionCount() * (elf.e_shentsize & 0xFFFF));
        List<ElfSegment> loaded = loadedSegments();
        // Some linkers leave every physical address at 0.
        boolean hasOnlyVirtual = loaded.size() > 1 && loaded.stream().allMatch(segment -> segment.p_paddr == 0);
        SparseMemory memory =
                new SparseMemory(message -> new InvalidInputException(name + ": " + place + ": " + message));
        long firstContentOffset = firstContentOffset();
        for (ElfSegment segment : loaded) {
            long address = word(hasOnlyVirtual ? segment.p_vaddr : segment.p_paddr);
            place = "the segment at " + AddressRange.format(address);
            if (address < 0 || address > MAX_ADDRESS) {
                throw new ElfException(place + " lies beyond any flash");
            }
            ByteBuffer bytes = file.slice(place, word(segment.p_offset), word(segment.p_filesz));
            // A linker may stretch the first segment down over the file's own headers, which are not firmware.
            int skipped = segment.p_offset == 0 ? (int) Math.min(firstContentOffset, bytes.limit()) : 0;
            memory.write(address + skipped, bytes.position(skipped).slice());
        }
        return new FirmwareImage(
                name,
                ImageFormat.ELF,
                memory.segments(),
                OptionalLong.of(word(elf.e_entry)),
                Machine.ofElf(elf.e_machine & 0xFFFF));
    }

    private List<ElfSegment> loadedSegments() {
        if (elf.e_phnum > 0 && elf.e_phentsize < (elf.is32Bits() ? 32 : 56)) {
            throw new ElfException("its program headers are too short");
        }
        List<ElfSegment> loaded = IntStream.range(0, elf.e_phnum)
                .mapToObj(elf::getProgramHeader)
                .filter(segment -> segment.p_type == ElfSegment.PT_LOAD && segment.p_filesz != 0)
                .toList();
        if (loaded.stream().mapToDouble(segment -> word(segment.p_filesz)).sum() > ImageFiles.MAX_IMAGE_BYTES) {
            throw new InvalidInputException(name + ": its segments claim more than the limit of "
                    + (ImageFiles.MAX_IMAGE_BYTES >> 20) + " MiB. Check that it is the right file, and undamaged");
        }
        return loaded;
    }

    /** Where the first section that occupies memory starts in the file, or 0 if none is listed. */
    private long firstContentOffset() {
        int wordBytes = elf.is32Bits() ? Integer.BYTES : Long.BYTES;
        return IntStream.range(0, file.sectionCount())
                .mapToLong(section -> word(elf.e_shoff) + (long) section * (elf.e_shentsize & 0xFFFF))
                .filter(header -> file.number(header + 4, Integer.BYTES) != ElfSectionHeader.SHT_NOBITS)
                .filter(header -> (file.number(header + 8, wordBytes) & SHF_ALLOC) != 0)
                .filter(header -> file.number(header + 8 + 3L * wordBytes, wordBytes) != 0)
                .map(header -> Math.max(0, file.number(header + 8 + 2L * wordBytes, wordBytes)))
                .min()
                .orElse(0);
    }

    /** jelf extends the sign of 32-bit fields. */
    private long word(long value) {
        return elf.is32Bits() ? value & 0xFFFF_FFFFL : value;
    }
}
