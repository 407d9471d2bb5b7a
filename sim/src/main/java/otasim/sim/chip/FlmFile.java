package otasim.sim.chip;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.image.ElfSymbols;

/**
 * A CMSIS flash algorithm: an ELF file whose variable {@code FlashDevice} describes one flash.
 *
 * <pre>
 * offset   0  version (2)       132  address (4)     148  erased value (1)
 *          2  name (128)        136  size (4)        152  page time-out in ms (4)
 *        130  device type (2)   140  page size (4)   156  sector time-out in ms (4)
 *        160  pairs of sector size and offset (4 + 4), up to a pair of 0xFFFFFFFF
 * </pre>
 */
final class FlmFile implements ChipFile {
    private static final String SYMBOL = "FlashDevice";
    private static final int MAJOR_VERSION = 1;
    private static final int NAME = 2;
    private static final int DEVICE_TYPE = 130;
    private static final int ADDRESS = 132;
    private static final int SIZE = 136;
    private static final int PAGE_SIZE = 140;
    private static final int ERASED_VALUE = 148;
    private static final int PAGE_TIMEOUT = 152;
    private static final int ERASE_TIMEOUT = 156;
    private static final int SECTORS = 160;
    private static final int ON_CHIP = 1;
    private static final long END_OF_SECTORS = 0xFFFF_FFFFL;

    private final String file;
    private final ByteBuffer device;
    private final FlashAlgorithm algorithm;

    FlmFile(String file, byte[] content) {
        this.file = file;
        device = ElfSymbols.dataFrom(SYMBOL, file, content)
                .orElseThrow(() -> new InvalidInputException(file + ": this is not a 32-bit ELF file with the symbol "
                        + SYMBOL + ". Name a CMSIS flash algorithm (.FLM), not firmware"));
        try {
            algorithm = algorithm();
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException(
                    file + ": " + SYMBOL + " cannot be used: " + e.getMessage()
                            + ". Check that the file is the vendor's original",
                    e);
        }
    }

    /** The file names no chip, so its own name stands in. */
    @Override
    public List<String> chipNames() {
        return List.of(ProfileText.baseName(file).replaceFirst("(?<=.)\\.[^.]*$", ""));
    }

    @Override
    public StartedProfile startProfile(String chipName) {
        return StartedProfile.of(file, new Chip(chipName, List.of(), 0, List.of(algorithm)));
    }

    private FlashAlgorithm algorithm() {
        List<FlashAlgorithm.SectorSize> sectors = new ArrayList<>();
        for (int entry = SECTORS; word(entry) != END_OF_SECTORS; entry += 2 * Integer.BYTES) {
            sectors.add(new FlashAlgorithm.SectorSize(word(entry + Integer.BYTES), word(entry)));
        }
        int version = Short.toUnsignedInt(device.getShort(0));
        if (version >> Byte.SIZE != MAJOR_VERSION) {
            throw new IllegalArgumentException(
                    "its version is " + (version >> Byte.SIZE) + ", and only " + MAJOR_VERSION + " is known");
        }
        if (word(SIZE) == 0) {
            throw new IllegalArgumentException("its size is 0");
        }
        String name = StandardCharsets.ISO_8859_1
                .decode(device.slice(NAME, DEVICE_TYPE - NAME))
                .toString()
                .replaceFirst("(?s)\0.*", "")
                .strip();
        Purpose named = Purpose.of(name);
        return new FlashAlgorithm(
                name,
                named == Purpose.CODE && device.getShort(DEVICE_TYPE) > ON_CHIP ? Purpose.EXTERNAL : named,
                true,
                new AddressRange(word(ADDRESS), word(ADDRESS) + word(SIZE)),
                sectors,
                word(PAGE_SIZE),
                Byte.toUnsignedInt(device.get(ERASED_VALUE)),
                word(PAGE_TIMEOUT),
                word(ERASE_TIMEOUT));
    }

    private long word(int offset) {
        if (offset + Integer.BYTES > device.limit()) {
            throw new IllegalArgumentException("it ends before its list of sectors does");
        }
        return Integer.toUnsignedLong(device.getInt(offset));
    }
}
