package otasim.sim.vehicle;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import otasim.delta.codec.DiffHints;
import otasim.ecu.profile.EcuProfile;
import otasim.gateway.schedule.Precedence;
import otasim.link.can.CanIds;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.profile.Profiles;
import otasim.sim.profile.VehicleDocument;
import otasim.sim.rig.Setup;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/** Turns a vehicle file into a {@link Vehicle}. Every mistake is reported at its line. */
final class VehicleReader {
    private static final String ONLY_BUS = "main";
    private static final int MAX_NAME_CHARACTERS = 64;

    /** At the top of the file, these hold for each ECU that does not say otherwise. */
    private static final List<String> SHARED_KEYS =
            List.of("ecu", "method", "staging", "overlap", "rebase", "keep", "link_address", "isa", "record_length");

    private static final List<String> CAR_KEYS = List.of("name", "link", "buses", "ecus");
    private static final List<String> ECU_KEYS = List.of(
            "id",
            "bus",
            "old",
            "new",
            "after",
            "request_id",
            "response_id",
            "image_size",
            "patch_size",
            "changed_size",
            "decode_time");

    private record Entry(Value value, Section keys, String id, String bus, Optional<CanIds> ids) {}

    private final Section car;
    private final Path folder;
    private final Map<String, LinkProfile> buses = new LinkedHashMap<>();
    private final Map<String, EcuProfile> profiles = new HashMap<>();
    private final Set<String> linkNames = new LinkedHashSet<>();
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    private VehicleReader(VehicleDocument document) {
        car = document.content().allowing(withSharedKeys(CAR_KEYS));
        folder = document.folder();
    }

    static Vehicle read(VehicleDocument document) {
        VehicleReader reader = new VehicleReader(document);
        reader.readBuses();
        List<VehicleEcu> ecus = reader.readEcus();
        reader.refuseCycles(ecus);
        String name = reader.car
                .optional("name")
                .map(value -> Quoted.visible(value.text()))
                .orElse(document.name());
        return new Vehicle(name, reader.buses, ecus);
    }

    static NamedProfiles profilesIn(VehicleDocument document) {
        VehicleReader reader = new VehicleReader(document);
        reader.readBuses();
        reader.readEcus();
        return new NamedProfiles(
                reader.profiles.keySet().stream().sorted().toList(),
                reader.linkNames.isEmpty() ? List.of(Profiles.DEFAULT_LINK) : List.copyOf(reader.linkNames),
                reader.folder);
    }

    private LinkProfile linkOf(Value reference) {
        LinkProfile link = Profiles.link(reference, folder);
        linkNames.add(reference.text());
        return link;
    }

    private static String[] withSharedKeys(List<String> keys) {
        return Stream.concat(keys.stream(), SHARED_KEYS.stream()).toArray(String[]::new);
    }

    private void readBuses() {
        Optional<Value> link = car.optional("link");
        Optional<Value> several = car.optional("buses");
        if (several.isEmpty()) {
            buses.put(ONLY_BUS, link.map(this::linkOf).orElseGet(() -> Profiles.link(Profiles.DEFAULT_LINK)));
            return;
        }
        if (link.isPresent()) {
            throw link.get().mistake("'link' is for a car with one bus. Remove it, or remove 'buses'");
        }
        Map<String, Value> named = several.get().entries().all();
        if (named.isEmpty() || named.size() > Vehicle.MAX_BUSES) {
            throw several.get()
                    .mistake("a car has from 1 to " + Vehicle.MAX_BUSES + " buses. Write each as 'name: link'");
        }
        named.forEach((name, value) -> buses.put(
                checkedName(name, value),
                linkOf(value.hasKeys() ? value.section("link").required("link") : value)));
    }

    private List<VehicleEcu> readEcus() {
        Value list = car.required("ecus");
        if (list.list().isEmpty() || list.list().size() > Vehicle.MAX_ECUS) {
            throw list.mistake("a car has from 1 to " + Vehicle.MAX_ECUS
                    + " ECUs. Write each as '- {id: body, old: FILE, new: FILE}'");
        }
        Section shared = car.without(CAR_KEYS.toArray(String[]::new));
        IdPlan ids = new IdPlan(buses);
        for (Value value : list.list()) {
            Section keys = value.section(withSharedKeys(ECU_KEYS)).over(shared);
            String id = newId(keys.required("id"));
            String bus = busOf(keys);
            entries.put(id, new Entry(value, keys, id, bus, ids.claim(id, bus, keys)));
        }
        return entries.values().stream().map(entry -> ecuOf(entry, ids)).toList();
    }

    private String newId(Value value) {
        String id = checkedName(value.text(), value);
        for (Entry earlier : entries.values()) {
            if (earlier.id().equalsIgnoreCase(id)) {
                throw value.mistake("line " + earlier.value().location().line() + " already has an ECU "
                        + Quoted.of(earlier.id()) + ". Give each its own id");
            }
        }
        return id;
    }

    /** A name may become that of a folder, and is printed as it is. */
    private static String checkedName(String name, Value where) {
        if (name.isBlank()
                || name.length() > MAX_NAME_CHARACTERS
                || name.startsWith(".")
                || name.contains("/")
                || name.contains("\\")
                || !Quoted.visible(name).equals(name)) {
            throw where.mistake(Quoted.of(name) + " cannot be a name. Use 1 to " + MAX_NAME_CHARACTERS
                    + " visible characters, with no slash and no dot in front");
        }
        return name;
    }

    private String busOf(Section keys) {
        if (buses.size() == 1 && keys.optional("bus").isEmpty()) {
            return buses.keySet().iterator().next();
        }
        return known(keys.required("bus"), "bus", buses.keySet());
    }

    private static String known(Value reference, String kind, Set<String> names) {
        String name = reference.text();
        return names.contains(name)
                ? name
                : Names.find(name, names)
                        .orElseThrow(() -> reference.mistake(
                                "there is no " + kind + " " + Quoted.of(name) + ". " + Names.suggest(name, names)));
    }

    private VehicleEcu ecuOf(Entry entry, IdPlan plan) {
        Section keys = entry.keys();
        CanIds ids = entry.ids()
                .or(() -> plan.assign(entry.bus()))
                .orElseThrow(
                        () -> entry.value().mistake("no CAN ids are left to assign. Give request_id and response_id"));
        PatchMode mode = new PatchMode(
                keys.optional("staging")
                        .map(value -> value.choice(Staging.class))
                        .orElse(PatchMode.DEFAULT.staging()),
                keys.optional("overlap").map(Value::flag).orElse(PatchMode.DEFAULT.overlap()));
        Setup setup = new Setup(
                profileOf(keys),
                Objects.requireNonNull(buses.get(entry.bus())),
                mode,
                hintsOf(keys),
                Setup.DEFAULT_SEED);
        List<String> after = keys.optional("after").stream()
                .flatMap(value -> value.isList() ? value.list().stream() : Stream.of(value))
                .map(value -> known(value, "ECU", entries.keySet()))
                .distinct()
                .toList();
        return new VehicleEcu(
                entry.id(),
                entry.bus(),
                ids,
                setup,
                keys.optional("method")
                        .map(value -> value.as(MethodChoice::named))
                        .orElse(MethodChoice.DEFAULT),
                FirmwareReader.read(keys, folder),
                after,
                entry.value().location());
    }

    private EcuProfile profileOf(Section keys) {
        Optional<Value> reference = keys.optional("ecu");
        return profiles.computeIfAbsent(
                reference.map(Value::text).orElse(Profiles.DEFAULT_ECU),
                name -> reference.map(value -> Profiles.ecu(value, folder)).orElseGet(() -> Profiles.ecu(name)));
    }

    private static DiffHints hintsOf(Section keys) {
        return new DiffHints(
                keys.optional("link_address").stream()
                        .mapToLong(value -> value.as(Units::address))
                        .findFirst(),
                keys.optional("isa").map(value -> value.choice(DiffHints.InstructionSet.class)),
                keys.optional("record_length").stream()
                        .mapToInt(value -> value.count(1, Integer.MAX_VALUE))
                        .findFirst(),
                OptionalInt.empty());
    }

    private void refuseCycles(List<VehicleEcu> ecus) {
        Map<String, List<String>> after = new LinkedHashMap<>();
        ecus.forEach(ecu -> after.put(ecu.id(), ecu.after()));
        try {
            Precedence.sort(after);
        } catch (Precedence.CycleException e) {
            throw Objects.requireNonNull(entries.get(e.member()))
                    .keys()
                    .required("after")
                    .mistake(String.valueOf(e.getMessage()));
        }
    }
}
