package otasim.ecu.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import otasim.delta.image.AddressMap;
import otasim.delta.image.AddressRange;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;

/**
 * One flash array.
 *
 * @param programTime for one unit
 * @param blankCheckTime for one unit
 * @param enduranceCycles the erases that a block is rated for
 */
public record FlashSpec(
        AddressMap addresses,
        List<BlockGroup> groups,
        int programUnitBytes,
        Timing programTime,
        Timing blankCheckTime,
        int erasedValue,
        ErasedReads erasedReads,
        int enduranceCycles) {
    public static final int MAX_UNIT_BYTES = 512;

    /** Consecutive erase blocks of one size. */
    public record BlockGroup(int count, int blockBytes, Timing eraseTime) {}

    /** What reading an erased cell gives. */
    public enum ErasedReads {
        ERASED_VALUE,
        /** Anything; only a blank check tells. */
        UNDEFINED,
        ECC_ERROR
    }

    public FlashSpec {
        groups = List.copyOf(groups);
        if (Integer.bitCount(programUnitBytes) != 1 || programUnitBytes < 0 || programUnitBytes > MAX_UNIT_BYTES) {
            throw new IllegalArgumentException(
                    "the program unit must be a power of two from 1 to " + MAX_UNIT_BYTES + " bytes");
        }
        if (groups.isEmpty() || groups.stream().anyMatch(group -> group.blockBytes() % programUnitBytes != 0)) {
            throw new IllegalArgumentException("list at least one block, each a multiple of the program unit in size");
        }
        if (erasedValue != 0 && erasedValue != 0xFF) {
            throw new IllegalArgumentException("the erased value must be 0x00 or 0xFF");
        }
        if (enduranceCycles < 1) {
            throw new IllegalArgumentException("the endurance must be at least 1 cycle");
        }
        if (addresses.ranges().stream().anyMatch(range -> range.end() > 1L << Integer.SIZE)) {
            throw new IllegalArgumentException("the flash must lie within 32-bit addresses");
        }
        if (addresses.regions().stream().mapToLong(AddressRange::bytes).sum()
                != layoutOf(groups).totalBytes()) {
            throw new IllegalArgumentException("the flash's regions must be as large as its blocks");
        }
    }

    /** A flash of one region. */
    public FlashSpec(
            long startAddress,
            List<BlockGroup> groups,
            int programUnitBytes,
            Timing programTime,
            Timing blankCheckTime,
            int erasedValue,
            ErasedReads erasedReads,
            int enduranceCycles) {
        this(
                AddressMap.of(startAddress, layoutOf(groups).totalBytes()),
                groups,
                programUnitBytes,
                programTime,
                blankCheckTime,
                erasedValue,
                erasedReads,
                enduranceCycles);
    }

    public long startAddress() {
        return addresses.regions().get(0).start();
    }

    /** A flash of only the blocks at these offsets. */
    public FlashSpec only(Extents offsets) {
        List<BlockGroup> kept = new ArrayList<>();
        int start = 0;
        for (BlockGroup group : groups) {
            int end = start + group.count() * group.blockBytes();
            int count = offsets.intersect(Extents.of(start, end)).bytes() / group.blockBytes();
            if (count > 0) {
                kept.add(new BlockGroup(count, group.blockBytes(), group.eraseTime()));
            }
            start = end;
        }
        return new FlashSpec(
                addresses.only(offsets),
                kept,
                programUnitBytes,
                programTime,
                blankCheckTime,
                erasedValue,
                erasedReads,
                enduranceCycles);
    }

    public BlockLayout layout() {
        return layoutOf(groups);
    }

    public long eraseNanos(int block) {
        int rest = block;
        for (BlockGroup group : groups) {
            if (rest < group.count()) {
                return group.eraseTime().typicalNanos();
            }
            rest -= group.count();
        }
        throw new IndexOutOfBoundsException(block);
    }

    public long programNanos(int bytes) {
        return units(bytes) * programTime.typicalNanos();
    }

    /** How many program units that many bytes occupy. */
    public int units(int bytes) {
        return (bytes + programUnitBytes - 1) / programUnitBytes;
    }

    /** The same flash with each of its times changed. */
    public FlashSpec withTimes(UnaryOperator<Timing> change) {
        return new FlashSpec(
                addresses,
                groups.stream()
                        .map(group ->
                                new BlockGroup(group.count(), group.blockBytes(), change.apply(group.eraseTime())))
                        .toList(),
                programUnitBytes,
                change.apply(programTime),
                change.apply(blankCheckTime),
                erasedValue,
                erasedReads,
                enduranceCycles);
    }

    public static BlockLayout layoutOf(List<BlockGroup> groups) {
        return new BlockLayout(groups.stream()
                .map(group -> new BlockLayout.Run(group.count(), group.blockBytes()))
                .toList());
    }
}
