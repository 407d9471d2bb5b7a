package otasim.sim.vehicle;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.gateway.schedule.Precedence;
import otasim.link.can.CanIds;
import otasim.sim.profile.ProfileFile;
import otasim.sim.setting.Setting;
import otasim.sim.setting.Setting.Scope;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.yaml.Location;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/**
 * Turns a vehicle file into a {@link Vehicle}. Any setting may stand at the top of the file, and also at the bus or the
 * ECU that its scope allows. Every mistake is reported at its line.
 */
final class VehicleReader {
    private static final int MAX_NAME_CHARACTERS = 64;
    private static final List<String> CAR_KEYS = List.of("name", "buses", "ecus");
    private static final List<String> ECU_KEYS =
            List.of("id", "bus", "old", "new", "after", "request_id", "response_id");

    private record Entry(Value value, Section keys, String id, String bus, Optional<CanIds> ids) {}

    private final Section car;
    private final Path folder;
    private final Map<String, Setup> buses = new LinkedHashMap<>();
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    /** By key and text, so that a profile which hundreds of ECUs name is read once. */
    private final Map<List<String>, Setup> parsed = new HashMap<>();

    private VehicleReader(ProfileFile file) {
        car = file.read().allowing(keys(CAR_KEYS, Scope.values()));
        folder = file.folder();
    }

    static Vehicle read(ProfileFile file) {
        VehicleReader reader = new VehicleReader(file);
        reader.readBuses();
        String name = reader.car
                .optional("name")
                .map(value -> Quoted.visible(value.text()))
                .orElse(file.name());
        Vehicle vehicle = new Vehicle(name, file.path(), reader.buses, reader.readEcus());
        reader.refuseCycles(vehicle);
        return vehicle;
    }

    private static String[] keys(List<String> own, Scope... scopes) {
        Stream<String> settings = Settings.all().stream()
                .filter(setting -> List.of(scopes).contains(setting.scope()))
                .map(Setting::key);
        return Stream.concat(own.stream(), settings).toArray(String[]::new);
    }

    private Setup settingsIn(Section section, Setup base) {
        Setup setup = base;
        for (Setting<?> setting : Settings.all()) {
            setup = section.optional(setting.key())
                    .map(value -> parse(setting, value))
                    .orElse(Setup.DEFAULT)
                    .over(setup);
        }
        return setup;
    }

    private Setup parse(Setting<?> setting, Value value) {
        List<Value> items = setting.isRepeatable() ? value.oneOrList() : List.of(value);
        String text = items.stream().map(Value::text).collect(Collectors.joining(","));
        return items.isEmpty()
                ? Setup.DEFAULT
                : parsed.computeIfAbsent(
                        List.of(setting.key(), text),
                        unknown -> items.get(0).as(first -> Setup.DEFAULT.withText(setting, text, folder)));
    }

    private void readBuses() {
        Setup shared = settingsIn(car, Setup.DEFAULT);
        Optional<Value> several = car.optional("buses");
        if (several.isEmpty()) {
            addBus(Vehicle.ONLY_BUS, shared, car.required("ecus").location());
            return;
        }
        if (car.optional(Settings.LINK.key()).isPresent()) {
            throw car.required(Settings.LINK.key())
                    .mistake("'link' is for a car with one bus. Remove it, or remove 'buses'");
        }
        Map<String, Value> named = several.get().entries().all();
        if (named.isEmpty() || named.size() > Vehicle.MAX_BUSES) {
            throw several.get()
                    .mistake("a car has from 1 to " + Vehicle.MAX_BUSES + " buses. Write each as 'name: link'");
        }
        named.forEach((name, value) -> addBus(
                checkedName(name, value),
                value.hasKeys()
                        ? busSettings(value, shared)
                        : parse(Settings.LINK, value).over(shared),
                value.location()));
    }

    private Setup busSettings(Value bus, Setup shared) {
        Section section = bus.section(keys(List.of(), Scope.BUS));
        return settingsIn(
                section,
                parse(Settings.LINK, section.required(Settings.LINK.key())).over(shared));
    }

    private void addBus(String name, Setup setup, Location location) {
        try {
            setup.link();
        } catch (InvalidInputException e) {
            throw location.mistake("the bus " + Quoted.of(name) + ": " + e.getMessage());
        }
        buses.put(name, setup);
    }

    private List<VehicleEcu> readEcus() {
        Value list = car.required("ecus");
        if (list.list().isEmpty() || list.list().size() > Vehicle.MAX_ECUS) {
            throw list.mistake("a car has from 1 to " + Vehicle.MAX_ECUS
                    + " ECUs. Write each as '- {id: body, old: FILE, new: FILE}'");
        }
        String[] allowed = keys(
                Stream.concat(ECU_KEYS.stream(), FirmwareReader.SIZE_KEYS.stream())
                        .toList(),
                Scope.ECU);
        CanIdAllocator ids = new CanIdAllocator(buses);
        for (Value value : list.list()) {
            Section keys = value.section(allowed);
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
        return keys.required("bus").as(name -> Names.require("bus", name, buses.keySet()));
    }

    private VehicleEcu ecuOf(Entry entry, CanIdAllocator allocator) {
        Section keys = entry.keys();
        CanIds ids = entry.ids()
                .or(() -> allocator.assign(entry.bus()))
                .orElseThrow(
                        () -> entry.value().mistake("no CAN ids are left to assign. Give request_id and response_id"));
        List<String> after = keys.optional("after").stream()
                .flatMap(value -> value.oneOrList().stream())
                .map(value -> value.as(name -> Names.require("ECU", name, entries.keySet())))
                .distinct()
                .toList();
        VehicleEcu ecu = new VehicleEcu(
                entry.id(),
                entry.bus(),
                ids,
                settingsIn(keys, Objects.requireNonNull(buses.get(entry.bus()))),
                FirmwareReader.read(keys, folder),
                after,
                Optional.of(entry.value().location()));
        ecu.explaining(ecu.setup()::ecu);
        return ecu;
    }

    private void refuseCycles(Vehicle vehicle) {
        try {
            Precedence.sort(vehicle.order());
        } catch (Precedence.CycleException e) {
            throw Objects.requireNonNull(entries.get(e.member()))
                    .keys()
                    .required("after")
                    .mistake(String.valueOf(e.getMessage()));
        }
    }
}
