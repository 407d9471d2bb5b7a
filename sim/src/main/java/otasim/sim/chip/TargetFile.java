package otasim.sim.chip;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;
import otasim.sim.yaml.Yaml;

/**
 * A probe-rs target file: the chips of a family, each with a memory map and the names of its flash algorithms. Only the
 * chosen chip is read in full, so that a mistake in another does not matter.
 */
final class TargetFile implements ChipFile {
    static final int MAX_LIST_ENTRIES = 64;
    private static final int MAX_NAME_CHARACTERS = 200;
    private static final int MAX_SUGGESTIONS = 5;
    private static final String MAX_NUMBER = "0xFFFFFFFFFFFF";
    private static final Pattern RAM_WORD = Purpose.words("[is]?ram");

    private final String file;
    private final Map<String, Section> chips = new LinkedHashMap<>();
    /** The chip of each name that a user may give, those of its packages too. */
    private final Map<String, String> chipsByName = new LinkedHashMap<>();

    private final Map<String, Value> algorithms = new HashMap<>();

    TargetFile(String file, byte[] content) {
        this.file = file;
        Section family = Yaml.parseSerde(file, content);
        for (Value variant : items(family, "variants")) {
            chips.putIfAbsent(name(variant.entries().required("name")), variant.entries());
        }
        if (chips.isEmpty()) {
            throw new InvalidInputException(
                    file
                            + ": it lists no chips under 'variants'. Name a probe-rs target file or a CMSIS flash algorithm (.FLM)");
        }
        chips.keySet().forEach(chip -> chipsByName.put(chip, chip));
        chips.forEach((chip, keys) ->
                items(keys, "package_variants").forEach(other -> chipsByName.putIfAbsent(name(other), chip)));
        for (Value algorithm : items(family, "flash_algorithms")) {
            algorithms.putIfAbsent(Names.normal(name(algorithm.entries().required("name"))), algorithm);
        }
    }

    @Override
    public List<String> chipNames() {
        return List.copyOf(chips.keySet());
    }

    @Override
    public StartedProfile startProfile(String chipName) {
        String name = Objects.requireNonNull(chipsByName.get(knownName(chipName.strip())));
        return StartedProfile.of(file, chip(name, Objects.requireNonNull(chips.get(name))));
    }

    private String knownName(String written) {
        Set<String> known = chipsByName.keySet();
        Optional<String> found = known.contains(written) ? Optional.of(written) : Names.find(written, known);
        if (found.isPresent()) {
            return found.get();
        }
        List<String> fitting =
                known.stream().filter(name -> fits(written, name)).toList();
        if (fitting.stream().map(chipsByName::get).distinct().count() == 1) {
            return fitting.get(0);
        }
        List<String> near = Names.near(written, known).stream()
                .map(chipsByName::get)
                .distinct()
                .limit(MAX_SUGGESTIONS)
                .toList();
        throw new InvalidInputException(file + ": it has no chip " + Quoted.of(written) + ". "
                + (near.isEmpty() ? "" : "Did you mean " + String.join(", ", near) + "? ")
                + "Leave out --chip to list them all");
    }

    /** A small x in the file's name stands for any character, as in STM32F407VGTx. */
    private static boolean fits(String written, String name) {
        return written.length() == name.length()
                && IntStream.range(0, name.length())
                        .allMatch(i -> name.charAt(i) == 'x' || name.regionMatches(true, i, written, i, 1));
    }

    private Chip chip(String name, Section keys) {
        List<Chip.Region> regions = new ArrayList<>();
        long ramBytes = 0;
        for (Value entry : fewItems(keys, "memory_map")) {
            Section kinds = entry.entries();
            Value memory = Stream.of("nvm", "generic", "ram")
                    .flatMap(kind -> kinds.optional(kind).stream())
                    .findFirst()
                    .orElseThrow(() ->
                            entry.mistake("this region is of no known kind. Start it with !Nvm, !Ram or !Generic"));
            Optional<Chip.Region> region =
                    region(memory.entries(), kinds.optional("nvm").isPresent());
            // CMSIS packs give every RAM but the first as memory of no stated kind.
            if (kinds.optional("ram").isEmpty()
                    && region.filter(other -> !other.isFlash()
                                    && RAM_WORD.matcher(other.name()).find())
                            .isEmpty()) {
                region.ifPresent(regions::add);
            } else {
                ramBytes += region.filter(ram -> !ram.isAlias())
                        .map(ram -> ram.range().bytes())
                        .orElse(0L);
            }
        }
        return new Chip(
                name,
                regions,
                ramBytes,
                fewItems(keys, "flash_algorithms").stream()
                        .flatMap(reference -> algorithm(reference).stream())
                        .toList());
    }

    private static Optional<Chip.Region> region(Section keys, boolean isFlash) {
        boolean isBoot = isSet(keys, "is_boot_memory")
                || given(keys, "access")
                        .filter(access -> isSet(access.entries(), "boot"))
                        .isPresent();
        return range(keys.required("range"))
                .map(range -> new Chip.Region(
                        given(keys, "name").map(TargetFile::name).orElse(""),
                        range,
                        isFlash,
                        isSet(keys, "is_alias"),
                        isBoot,
                        items(keys, "cores").stream().map(Value::text).collect(Collectors.toSet())));
    }

    private Optional<FlashAlgorithm> algorithm(Value reference) {
        String name = name(reference);
        Value algorithm = algorithms.get(Names.normal(name));
        if (algorithm == null) {
            throw reference.mistake(
                    "the file does not define the algorithm " + Quoted.of(name) + ". Add it under 'flash_algorithms'");
        }
        Section keys = algorithm.entries();
        Section flash = keys.required("flash_properties").entries();
        String description = given(keys, "description").map(Value::text).orElse(name);
        Value sectors = flash.required("sectors");
        return range(flash.required("address_range"))
                .map(range -> sectors.build(() -> new FlashAlgorithm(
                        description,
                        Purpose.of(name + " " + description),
                        isSet(keys, "default"),
                        range,
                        sectors.list().stream()
                                .map(Value::entries)
                                .map(size ->
                                        new FlashAlgorithm.SectorSize(number(size, "address"), number(size, "size")))
                                .toList(),
                        number(flash, "page_size"),
                        flash.required("erased_byte_value").count(0, 0xFF),
                        number(flash, "program_page_timeout"),
                        number(flash, "erase_sector_timeout"))));
    }

    /** Empty for a range without addresses, which files use for memory that a chip lacks. */
    private static Optional<AddressRange> range(Value value) {
        long start = number(value.entries(), "start");
        long end = number(value.entries(), "end");
        if (end < start) {
            throw value.mistake("this range ends before it starts. Correct its end");
        }
        return start == end ? Optional.empty() : Optional.of(new AddressRange(start, end));
    }

    private static long number(Section keys, String key) {
        return keys.required(key).within(Units::count, "0", MAX_NUMBER);
    }

    private static String name(Value value) {
        if (value.text().length() > MAX_NAME_CHARACTERS) {
            throw value.mistake("a name of more than " + MAX_NAME_CHARACTERS + " characters. Shorten it");
        }
        return value.text();
    }

    private static boolean isSet(Section keys, String key) {
        return given(keys, key).filter(Value::flag).isPresent();
    }

    private static Optional<Value> given(Section keys, String key) {
        return keys.optional(key).filter(value -> !value.isNull());
    }

    private static List<Value> items(Section keys, String key) {
        return given(keys, key).map(Value::list).orElse(List.of());
    }

    private static List<Value> fewItems(Section keys, String key) {
        List<Value> items = items(keys, key);
        if (items.size() > MAX_LIST_ENTRIES) {
            throw keys.required(key)
                    .mistake("more than " + MAX_LIST_ENTRIES
                            + " entries. Remove those that are not the chip's own flash");
        }
        return items;
    }
}
