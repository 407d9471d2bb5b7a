package otasim.sim.chip;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import otasim.delta.image.AddressRange;
import otasim.ecu.profile.EcuProfile;

/**
 * Flash that one algorithm writes.
 *
 * @param region the part of the memory map that holds it; without one, the range is the algorithm's own
 */
record Bank(AddressRange range, FlashAlgorithm algorithm, Optional<Chip.Region> region) {
    /** The journal's blocks, one for the application and one for staging. */
    static final int MIN_CODE_SECTORS = EcuProfile.MIN_JOURNAL_BLOCKS + 2;

    /** Every region's flash, then that of the algorithms which write no region. */
    static List<Bank> allOf(Chip chip) {
        List<Bank> banks = new ArrayList<>();
        for (Chip.Region region : chip.regions()) {
            List<Bank> inRegion = new ArrayList<>();
            for (Bank bank : candidates(chip, region)) {
                if (inRegion.stream().noneMatch(taken -> taken.overlaps(bank.range))) {
                    inRegion.add(bank);
                }
            }
            banks.addAll(inRegion);
        }
        chip.algorithms().stream()
                .filter(algorithm -> chip.regions().stream()
                        .allMatch(region ->
                                region.range().intersect(algorithm.range()).isEmpty()))
                .sorted(Comparator.comparing(algorithm -> !algorithm.isDefault()))
                .forEach(algorithm -> banks.add(new Bank(algorithm.range(), algorithm, Optional.empty())));
        return banks;
    }

    /** The ways to write a region, the best first. */
    static List<Bank> candidates(Chip chip, Chip.Region region) {
        return chip.algorithms().stream()
                .flatMap(algorithm -> algorithm
                        .range()
                        .intersect(region.range())
                        .map(shared -> new Bank(shared, algorithm, Optional.of(region)))
                        .stream())
                .sorted(Comparator.comparing((Bank bank) -> bank.algorithm.purpose())
                        .thenComparing(bank -> bank.sectors() < MIN_CODE_SECTORS)
                        .thenComparing(bank -> !bank.algorithm.isDefault())
                        .thenComparingLong(bank -> -bank.range.bytes()))
                .toList();
    }

    /** A region's name says more than that of an algorithm, which may write several. */
    Purpose purpose() {
        return region.map(mapped -> Purpose.of(mapped.name()))
                .filter(named -> named != Purpose.CODE)
                .orElse(algorithm.purpose());
    }

    String name() {
        return region.map(Chip.Region::name).filter(name -> !name.isEmpty()).orElse(algorithm.description());
    }

    List<FlashAlgorithm.Run> runs() {
        return algorithm.runsIn(range);
    }

    long sectors() {
        return algorithm.sectorsIn(range);
    }

    boolean is(Predicate<Chip.Region> quality) {
        return region.filter(quality).isPresent();
    }

    boolean overlaps(AddressRange other) {
        return range.intersect(other).isPresent();
    }
}
