package otasim.sim.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import otasim.delta.decode.BlockOutput;
import otasim.delta.decode.Operation;
import otasim.delta.layout.BlockLayout;
import otasim.ecu.profile.Bootloader;
import otasim.ecu.profile.CpuSpec;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;
import otasim.ecu.profile.Timing;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/** The keys of an ECU profile. docs/profiles.md explains each. */
final class EcuProfileReader {
    static final List<String> KEYS = List.of(
            "hardware",
            "cpu_clock",
            "boot_time",
            "ram_budget",
            "staging_ram",
            "staging_blocks",
            "receives_while_busy",
            "bootloader",
            "timing",
            "code_flash",
            "data_flash",
            "cycles");

    private static final int MAX_CYCLES = 100_000;
    private static final int MAX_ENDURANCE = 1_000_000_000;
    private static final String MAX_TIME = "10min";

    /** Which of each flash operation's two times the simulation uses. */
    private enum Pace {
        TYPICAL,
        WORST
    }

    /** What the bootloader asks of a flash array. */
    private record FlashLimits(int minBlocks, int minBlockBytes, int maxUnitBytes) {}

    private static final FlashLimits CODE_FLASH = new FlashLimits(2, 1, BlockOutput.BUFFER_BYTES);
    private static final FlashLimits DATA_FLASH = new FlashLimits(
            EcuProfile.MIN_JOURNAL_BLOCKS, EcuProfile.MIN_JOURNAL_BLOCK_BYTES, EcuProfile.MAX_JOURNAL_UNIT_BYTES);

    private EcuProfileReader() {}

    static EcuProfile read(String name, Section ecu) {
        EcuProfile profile = ecu.build(
                () -> new EcuProfile(
                        name,
                        hardware(ecu.required("hardware")),
                        flash(ecu.required("code_flash"), CODE_FLASH),
                        ecu.required("staging_blocks").count(1, BlockLayout.MAX_BLOCKS),
                        flash(ecu.required("data_flash"), DATA_FLASH),
                        ecu.required("ram_budget").bytes(1, EcuProfile.MAX_RAM_BYTES),
                        ecu.required("staging_ram").bytes(0, EcuProfile.MAX_RAM_BYTES),
                        new CpuSpec(
                                ecu.required("cpu_clock").within(Units::hertz, "100kHz", "10GHz"),
                                cycles(ecu.required("cycles"))),
                        nanos(ecu.required("boot_time")),
                        ecu.required("receives_while_busy").flag(),
                        ecu.required("bootloader").choice(Bootloader.class)),
                List.of("staging_blocks", "code_flash"));
        return ecu.required("timing").choice(Pace.class) == Pace.WORST ? profile.worstCase() : profile;
    }

    private static String hardware(Value value) {
        String id = value.text().toLowerCase(Locale.ROOT);
        if (!id.matches("[a-z0-9._-]{1,32}")) {
            throw value.mistake(Quoted.of(value.text())
                    + " cannot be a hardware id. Use up to 32 letters, digits, points, hyphens and underscores");
        }
        return id;
    }

    private static FlashSpec flash(Value value, FlashLimits limits) {
        Section flash = value.section(
                "start",
                "blocks",
                "program_unit",
                "program",
                "blank_check",
                "erased_value",
                "erased_reads",
                "endurance");
        long start = flash.required("start").as(Units::address);
        List<FlashSpec.BlockGroup> groups = groups(flash.required("blocks"), limits);
        int unitBytes = programUnit(flash.required("program_unit"), limits);
        return flash.build(
                () -> new FlashSpec(
                        start,
                        groups,
                        unitBytes,
                        timing(flash.required("program")),
                        flash.optional("blank_check")
                                .map(EcuProfileReader::timing)
                                .orElse(Timing.fixed(0)),
                        erasedValue(flash.required("erased_value")),
                        flash.required("erased_reads").choice(FlashSpec.ErasedReads.class),
                        flash.required("endurance").count(1, MAX_ENDURANCE)),
                groups.stream().anyMatch(group -> group.blockBytes() % unitBytes != 0)
                        ? List.of("program_unit", "blocks")
                        : List.of("start", "blocks"));
    }

    private static List<FlashSpec.BlockGroup> groups(Value value, FlashLimits limits) {
        List<FlashSpec.BlockGroup> groups = new ArrayList<>();
        for (Value item : value.list()) {
            Section group = item.section("count", "size", "erase");
            groups.add(new FlashSpec.BlockGroup(
                    group.required("count").count(1, BlockLayout.MAX_BLOCKS),
                    group.required("size").bytes(limits.minBlockBytes(), BlockLayout.MAX_BYTES),
                    timing(group.required("erase"))));
        }
        BlockLayout layout = value.build(() -> new BlockLayout(groups.stream()
                .map(group -> new BlockLayout.Run(group.count(), group.blockBytes()))
                .toList()));
        if (layout.blockCount() < limits.minBlocks()) {
            throw value.mistake("too few blocks for the bootloader. List at least " + limits.minBlocks());
        }
        return groups;
    }

    private static int programUnit(Value value, FlashLimits limits) {
        int bytes = value.bytes(1, limits.maxUnitBytes());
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
        long worst = times.optional("worst").map(EcuProfileReader::nanos).orElse(typical);
        return times.build(() -> new Timing(typical, worst), List.of("worst", "typical"));
    }

    private static long nanos(Value value) {
        return value.within(Units::nanos, "0", MAX_TIME);
    }

    private static Map<Operation, Integer> cycles(Value value) {
        Section prices = value.section(Arrays.stream(Operation.values())
                .map(operation -> Names.normal(operation.name()))
                .toArray(String[]::new));
        Map<Operation, Integer> cycles = new EnumMap<>(Operation.class);
        for (Operation operation : Operation.values()) {
            cycles.put(
                    operation, prices.required(Names.normal(operation.name())).count(0, MAX_CYCLES));
        }
        return cycles;
    }
}
