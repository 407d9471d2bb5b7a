package otasim.sim.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import otasim.delta.image.AddressMap;
import otasim.delta.image.AddressRange;
import otasim.delta.layout.BlockLayout;
import otasim.ecu.profile.FlashSpec;
import otasim.ecu.profile.Timing;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/** The keys of a code or data flash in an ECU profile. */
final class FlashKeys {
    private static final String MAX_TIME = "10min";

    private static final int MAX_ENDURANCE = 1_000_000_000;
    private static final int MAX_REGIONS = 64;
    private static final int MAX_ALIASES = 8;

    private FlashKeys() {}

    static FlashSpec read(Value value, int minBlocks, int minBlockBytes) {
        Section flash = value.section(
                "start",
                "aliases",
                "blocks",
                "erase_per_kib",
                "program_unit",
                "program",
                "blank_check",
                "erased_value",
                "erased_reads",
                "endurance");
        List<FlashSpec.BlockGroup> groups =
                groups(flash.required("blocks"), flash.optional("erase_per_kib"), minBlocks, minBlockBytes);
        AddressMap addresses = addresses(flash, groups);
        int unitBytes = programUnit(flash.required("program_unit"));
        return flash.build(
                () -> new FlashSpec(
                        addresses,
                        groups,
                        unitBytes,
                        timing(flash.required("program")),
                        flash.optional("blank_check").map(FlashKeys::timing).orElse(Timing.fixed(0)),
                        erasedValue(flash.required("erased_value")),
                        flash.required("erased_reads").choice(FlashSpec.ErasedReads.class),
                        flash.required("endurance").count(1, MAX_ENDURANCE)),
                groups.stream().anyMatch(group -> group.blockBytes() % unitBytes != 0)
                        ? List.of("program_unit", "blocks")
                        : List.of("start", "blocks"));
    }

    private static List<FlashSpec.BlockGroup> groups(
            Value value, Optional<Value> erasePerKib, int minBlocks, int minBlockBytes) {
        List<FlashSpec.BlockGroup> groups = new ArrayList<>();
        for (Value item : value.list()) {
            Section group = item.section("start", "count", "size", "erase");
            int blockBytes = group.required("size").bytes(minBlockBytes, BlockLayout.MAX_BYTES);
            long worstNanos = group.optional("erase")
                    .map(erase -> timing(erase).worstNanos())
                    .orElse(0L);
            Timing eraseTime = erasePerKib
                    .map(perKib -> eraseNanos(perKib, blockBytes))
                    .map(typical -> new Timing(typical, Math.max(typical, worstNanos)))
                    .orElseGet(() -> timing(group.required("erase")));
            groups.add(new FlashSpec.BlockGroup(
                    group.required("count").count(1, BlockLayout.MAX_BLOCKS), blockBytes, eraseTime));
        }
        if (value.build(() -> FlashSpec.layoutOf(groups)).blockCount() < minBlocks) {
            throw value.mistake("too few blocks for the bootloader. List at least " + minBlocks);
        }
        return groups;
    }

    private static long eraseNanos(Value perKib, int blockBytes) {
        long nanos = Math.round(nanos(perKib) * (blockBytes / 1024.0));
        if (nanos > Units.nanos(MAX_TIME)) {
            throw perKib.mistake("a block of " + Figures.bytes(blockBytes) + " would take longer than the limit of "
                    + MAX_TIME + ". Give the time for one KiB");
        }
        return nanos;
    }

    /** A group of blocks follows the one before it, unless it has a start of its own. */
    private static AddressMap addresses(Section flash, List<FlashSpec.BlockGroup> groups) {
        List<Value> items = flash.required("blocks").list();
        List<AddressRange> regions = new ArrayList<>();
        long next = flash.required("start").as(Units::address);
        for (int i = 0; i < items.size(); i++) {
            long start = items.get(i)
                    .entries()
                    .optional("start")
                    .map(given -> given.as(Units::address))
                    .orElse(next);
            if (start < next || (i == 0 && start != next)) {
                throw items.get(i)
                        .mistake("these blocks cannot start at " + AddressRange.format(start)
                                + ". List the groups in ascending order, from the flash's start on");
            }
            long from =
                    i > 0 && start == next ? regions.remove(regions.size() - 1).start() : start;
            next = start + (long) groups.get(i).count() * groups.get(i).blockBytes();
            regions.add(new AddressRange(from, next));
        }
        List<Long> aliases = flash.optional("aliases").stream()
                .flatMap(given -> given.oneOrList().stream())
                .map(alias -> alias.as(Units::address))
                .toList();
        if (regions.size() > MAX_REGIONS || aliases.size() > MAX_ALIASES) {
            throw flash.required("blocks")
                    .mistake("a flash is limited to " + MAX_REGIONS + " regions and " + MAX_ALIASES
                            + " aliases. List fewer");
        }
        AddressMap map = new AddressMap(regions, aliases);
        AddressMap.overlapOf(map.ranges()).ifPresent(shared -> {
            throw flash.required("aliases")
                    .mistake("the flash would appear twice at " + shared
                            + ". Correct the aliases, or write [] for none");
        });
        return map;
    }

    private static int programUnit(Value value) {
        int bytes = value.bytes(1, FlashSpec.MAX_UNIT_BYTES);
        if (Integer.bitCount(bytes) != 1) {
            throw value.mistake(bytes + " is not a power of two. Use one, such as " + Integer.highestOneBit(bytes));
        }
        return bytes;
    }

    private static int erasedValue(Value value) {
        long erased = value.as(Units::count);
        if (erased != 0 && erased != 0xFF) {
            throw value.mistake(Quoted.of(value.text()) + " is neither all zeros nor all ones. Write 0x00 or 0xFF");
        }
        return (int) erased;
    }

    private static Timing timing(Value value) {
        if (!value.hasKeys()) {
            return Timing.fixed(nanos(value));
        }
        Section times = value.section("typical", "worst");
        long typical = nanos(times.required("typical"));
        long worst = times.optional("worst").map(FlashKeys::nanos).orElse(typical);
        return times.build(() -> new Timing(typical, worst), List.of("worst", "typical"));
    }

    static long nanos(Value value) {
        return value.within(Units::nanos, "0", MAX_TIME);
    }
}
