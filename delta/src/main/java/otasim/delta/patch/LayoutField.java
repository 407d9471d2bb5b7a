package otasim.delta.patch;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import otasim.delta.bytes.Fields;
import otasim.delta.decode.PatchException;
import otasim.delta.layout.BlockLayout;

/** The erase blocks that a patch was made for, as runs that end once both images are covered. */
final class LayoutField {
    private static final int MAX_SIZE_SHIFT = 26;

    private LayoutField() {}

    static void write(ByteArrayOutputStream out, BlockLayout layout) {
        for (BlockLayout.Run run : layout.runs()) {
            int shift = Integer.numberOfTrailingZeros(run.blockBytes());
            Fields.writeVarint(out, run.count());
            // Sizes are nearly always a power of two, which this writes in one byte.
            Fields.writeVarint(out, (run.blockBytes() >>> shift >>> 1) << 5 | shift);
        }
    }

    static BlockLayout.Run readRun(IntSupplier in) {
        int count = Fields.readVarint(in);
        int size = Fields.readVarint(in);
        long blockBytes = (2L * (size >>> 5) + 1) << (size & 31);
        if (count == 0
                || count > BlockLayout.MAX_BLOCKS
                || (size & 31) > MAX_SIZE_SHIFT
                || blockBytes > BlockLayout.MAX_BYTES / count) {
            throw PatchException.damaged("its block layout is impossible");
        }
        return new BlockLayout.Run(count, (int) blockBytes);
    }

    static BlockLayout read(IntSupplier in, int spanBytes) {
        List<BlockLayout.Run> runs = new ArrayList<>();
        long bytes = 0;
        int blocks = 0;
        while (bytes < spanBytes) {
            BlockLayout.Run run = readRun(in);
            runs.add(run);
            bytes += (long) run.count() * run.blockBytes();
            blocks += run.count();
            if (blocks > BlockLayout.MAX_BLOCKS || bytes > BlockLayout.MAX_BYTES) {
                throw PatchException.damaged("its block layout is too large");
            }
        }
        return new BlockLayout(runs);
    }
}
