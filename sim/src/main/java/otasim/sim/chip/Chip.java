package otasim.sim.chip;

import java.util.List;
import java.util.Set;
import otasim.delta.image.AddressRange;

/**
 * What a file says of one chip.
 *
 * @param regions its memory map without the RAM; a CMSIS algorithm has none
 * @param ramBytes 0 if the file does not say
 */
record Chip(String name, List<Region> regions, long ramBytes, List<FlashAlgorithm> algorithms) {
    /** {@code isFlash} is false for a region of unspecified memory, which is flash only if an algorithm writes it. */
    record Region(
            String name, AddressRange range, boolean isFlash, boolean isAlias, boolean isBoot, Set<String> cores) {}
}
