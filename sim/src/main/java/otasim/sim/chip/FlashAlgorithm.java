package otasim.sim.chip;

import java.util.ArrayList;
import java.util.List;
import otasim.delta.image.AddressRange;

/**
 * What a programmer's driver for one flash declares. Its range may be that of the largest chip that it serves.
 *
 * @param pageBytes how much the programmer hands over at once, which is not the flash's program unit
 * @param pageTimeoutMillis when the programmer gives up on a page; 0 if not given
 * @param eraseTimeoutMillis when it gives up on a sector; 0 if not given
 */
record FlashAlgorithm(
        String description,
        Purpose purpose,
        boolean isDefault,
        AddressRange range,
        List<SectorSize> sectors,
        long pageBytes,
        int erasedValue,
        long pageTimeoutMillis,
        long eraseTimeoutMillis) {
    static final int MAX_SECTOR_SIZES = 512;

    /** Holds from this offset in the range up to the next entry's. */
    record SectorSize(long offset, long bytes) {}

    /** Consecutive sectors of one size. */
    record Run(long start, long count, long sectorBytes) {
        long end() {
            return start + count * sectorBytes;
        }

        AddressRange range() {
            return new AddressRange(start, end());
        }
    }

    FlashAlgorithm {
        if (sectors.isEmpty() || sectors.size() > MAX_SECTOR_SIZES) {
            throw new IllegalArgumentException(
                    "it lists " + sectors.size() + " sector sizes; list 1 to " + MAX_SECTOR_SIZES);
        }
        // Both formats ask for offsets, but some vendors write addresses, and for a single size even a wrong one.
        long first = sectors.get(0).offset();
        long origin = first == range.start() || (sectors.size() == 1 && first >= range.bytes()) ? first : 0;
        sectors = sectors.stream()
                .map(size -> new SectorSize(size.offset() - origin, size.bytes()))
                .toList();
        long previous = -1;
        for (SectorSize size : sectors) {
            if (size.bytes() == 0 || size.offset() <= previous || sectors.get(0).offset() != 0) {
                throw new IllegalArgumentException(
                        "its sectors are empty or out of order; list sizes above 0, from offset 0 upwards");
            }
            previous = size.offset();
        }
    }

    /** The sectors that lie wholly in a part of the range. */
    List<Run> runsIn(AddressRange part) {
        List<Run> runs = new ArrayList<>();
        for (int i = 0; i < sectors.size(); i++) {
            long bytes = sectors.get(i).bytes();
            long from = range.start() + sectors.get(i).offset();
            long to =
                    i + 1 < sectors.size() ? range.start() + sectors.get(i + 1).offset() : range.end();
            long start = from + (Math.max(0, part.start() - from) + bytes - 1) / bytes * bytes;
            long count = (Math.min(to, part.end()) - start) / bytes;
            if (count > 0) {
                runs.add(new Run(start, count, bytes));
            }
        }
        return runs;
    }

    long sectorsIn(AddressRange part) {
        return runsIn(part).stream().mapToLong(Run::count).sum();
    }
}
