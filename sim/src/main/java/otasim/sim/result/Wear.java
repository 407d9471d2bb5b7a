package otasim.sim.result;

import java.util.OptionalInt;

/**
 * What one update did to the flash: code flash, but for the journal's erases.
 *
 * @param updatesUntilWorn how many such updates the most worn block of either flash is rated for; empty if none is erased
 */
public record Wear(
        int erases,
        long programmedBytes,
        int maxBlockErases,
        int journalErases,
        int enduranceCycles,
        OptionalInt updatesUntilWorn) {}
