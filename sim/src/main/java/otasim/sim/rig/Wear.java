package otasim.sim.rig;

import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;

/**
 * What one update did to the flash.
 *
 * @param erasesByBlock of code flash
 * @param updatesUntilWorn how many such updates the most worn block of either flash is rated for; empty if none is erased
 */
public record Wear(List<Integer> erasesByBlock, long programmedBytes, int journalErases, OptionalInt updatesUntilWorn) {
    public int erases() {
        return erasesByBlock.stream().mapToInt(Integer::intValue).sum();
    }

    public int maxBlockErases() {
        return Collections.max(erasesByBlock);
    }
}
