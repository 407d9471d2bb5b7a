package otasim.ecu.inplace;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import otasim.ecu.flash.Activity;
import otasim.link.uds.Fault;

/**
 * The program units in which a plain download starts or ends. A unit is programmed once, and the next segment may share
 * it, so the latest ones wait in RAM.
 */
final class PartialUnits {
    /** At most 4 KiB for units of up to 256 bytes, where a patch would have its decoder. */
    static final int MAX_WAITING = 16;

    private final BootContext context;
    private final int unitBytes;
    private final BitSet takenBytes;
    private final Map<Integer, byte[]> waitingByOffset = new LinkedHashMap<>();

    /** Marks each unit that it programs in {@code takenBytes}. */
    PartialUnits(BootContext context, BitSet takenBytes) {
        this.context = context;
        this.takenBytes = takenBytes;
        unitBytes = context.profile().codeFlash().programUnitBytes();
    }

    void put(int offset, byte value) {
        byte[] unit = waitingByOffset.computeIfAbsent(
                offset - offset % unitBytes, start -> context.code().erasedBytes(unitBytes));
        unit[offset % unitBytes] = value;
    }

    /** Gives each waiting unit with its offset. */
    void forEach(BiConsumer<Integer, byte[]> action) {
        waitingByOffset.forEach(action);
    }

    void discard(int fromOffset, int toOffset) {
        waitingByOffset.keySet().removeIf(offset -> offset >= fromOffset && offset < toOffset);
    }

    /** Programs the oldest units until only so many wait. */
    void programAllBut(int count, Runnable done, Consumer<Fault> failed) {
        if (waitingByOffset.size() <= count) {
            done.run();
            return;
        }
        int offset = waitingByOffset.keySet().iterator().next();
        takenBytes.set(offset, offset + unitBytes);
        byte[] unit = Objects.requireNonNull(waitingByOffset.remove(offset));
        Runnable next = () -> programAllBut(count, done, failed);
        context.code().write(offset, unit, Activity.Purpose.APPLICATION, next, failed);
    }
}
