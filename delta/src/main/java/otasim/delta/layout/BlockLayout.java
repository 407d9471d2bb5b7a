package otasim.delta.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Consecutive erase blocks. Offsets count from the first block, whatever its address. */
public final class BlockLayout {
    public static final int MAX_BLOCKS = 16_000;
    public static final int MAX_BYTES = 64 << 20;

    /** A series of blocks of one size. */
    public record Run(int count, int blockBytes) {}

    private final List<Run> runs;
    private final int[] starts;

    public BlockLayout(List<Run> runs) {
        long blocks = 0;
        long bytes = 0;
        List<Run> merged = new ArrayList<>();
        for (Run run : runs) {
            if (run.count() < 1 || run.blockBytes() < 1) {
                throw new IllegalArgumentException("block counts and sizes must be at least 1");
            }
            blocks += run.count();
            bytes += (long) run.count() * run.blockBytes();
            if (blocks > MAX_BLOCKS || bytes > MAX_BYTES) {
                throw new IllegalArgumentException(
                        "flash is limited to " + MAX_BLOCKS + " blocks and " + (MAX_BYTES >> 20) + " MiB");
            }
            int last = merged.size() - 1;
            if (last >= 0 && merged.get(last).blockBytes() == run.blockBytes()) {
                merged.set(last, new Run(merged.get(last).count() + run.count(), run.blockBytes()));
            } else {
                merged.add(run);
            }
        }
        this.runs = List.copyOf(merged);
        starts = new int[(int) blocks + 1];
        int block = 0;
        for (Run run : merged) {
            for (int i = 0; i < run.count(); i++, block++) {
                starts[block + 1] = starts[block] + run.blockBytes();
            }
        }
    }

    public static BlockLayout of(Run... runs) {
        return new BlockLayout(List.of(runs));
    }

    public List<Run> runs() {
        return runs;
    }

    public int blockCount() {
        return starts.length - 1;
    }

    public int totalBytes() {
        return starts[starts.length - 1];
    }

    /** The block's first offset; {@code blockCount()} gives the end of the last block. */
    public int start(int block) {
        return starts[block];
    }

    public int size(int block) {
        return starts[block + 1] - starts[block];
    }

    public int largestBlockBytes() {
        return runs.stream().mapToInt(Run::blockBytes).max().orElse(0);
    }

    public int blockAt(int offset) {
        // Encoders ask for every match, and flash mostly ends in one long run of equal blocks.
        int last = blockCount() - 1;
        int fromEnd = last - (totalBytes() - 1 - Objects.checkIndex(offset, totalBytes())) / size(last);
        if (fromEnd >= 0 && starts[fromEnd] <= offset && offset < starts[fromEnd + 1]) {
            return fromEnd;
        }
        int found = Arrays.binarySearch(starts, offset);
        return found >= 0 ? found : -found - 2;
    }

    /** How many blocks an image of this length touches. */
    public int blocksFor(int imageBytes) {
        return imageBytes == 0 ? 0 : blockAt(imageBytes - 1) + 1;
    }

    /** How many bytes of an image of this length lie in the block. */
    public int usedBytes(int block, int imageBytes) {
        return Math.max(0, Math.min(size(block), imageBytes - start(block)));
    }

    public BlockLayout firstBlocks(int count) {
        List<Run> kept = new ArrayList<>();
        int left = count;
        for (Run run : runs) {
            int taken = Math.min(left, run.count());
            if (taken > 0) {
                kept.add(new Run(taken, run.blockBytes()));
            }
            left -= taken;
        }
        return new BlockLayout(kept);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlockLayout layout && runs.equals(layout.runs);
    }

    @Override
    public int hashCode() {
        return runs.hashCode();
    }

    @Override
    public String toString() {
        return runs.stream()
                .map(run -> run.count() + " x " + run.blockBytes() + " B")
                .collect(Collectors.joining(", "));
    }
}
