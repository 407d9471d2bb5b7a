package otasim.sim.rig;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.ecu.flash.FlashMemory;

/** What goes wrong with power and flash in one run. Faults of frames are settings of the link. */
public record FaultPlan(List<Cut> cuts, List<FailingBlock> failingBlocks) {
    public static final int MAX_CUTS = 1_000;
    public static final FaultPlan NONE = ofCuts(List.of());

    /** A code flash block whose next so many program operations fail; in a car, that of one {@code ecu} or of all. */
    public record FailingBlock(int block, int times, Optional<String> ecu) {
        public void applyTo(FlashMemory memory) {
            int blockCount = memory.code().layout().blockCount();
            if (block >= blockCount) {
                throw new InvalidInputException(
                        "the ECU has no block " + block + ". Name one from 0 to " + (blockCount - 1));
            }
            memory.failProgramming(block, times);
        }
    }

    public FaultPlan {
        if (cuts.size() > MAX_CUTS) {
            throw new InvalidInputException(
                    "a run takes at most " + MAX_CUTS + " power cuts. For more, use `otasim sweep --random`");
        }
        cuts = cuts.stream().sorted(Comparator.comparingLong(Cut::atNanos)).toList();
        failingBlocks = List.copyOf(failingBlocks);
    }

    /** The ECUs of a car that faults are aimed at. */
    public List<String> namedEcus() {
        return Stream.concat(cuts.stream().map(Cut::ecu), failingBlocks.stream().map(FailingBlock::ecu))
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }

    public static FaultPlan ofCuts(List<Cut> cuts) {
        return new FaultPlan(cuts, List.of());
    }
}
