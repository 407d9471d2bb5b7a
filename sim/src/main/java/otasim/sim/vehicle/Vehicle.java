package otasim.sim.vehicle;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.ecu.install.SelfTest;
import otasim.gateway.schedule.Pacing;
import otasim.gateway.schedule.Precedence;
import otasim.link.can.CanIds;
import otasim.link.profile.LinkProfile;
import otasim.sim.profile.Profiles;
import otasim.sim.setting.OwnBootloader;
import otasim.sim.setting.Setting;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.text.Figures;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;

/**
 * Buses and ECUs, in file order. An update from OLD to NEW is a vehicle of one ECU on one bus.
 *
 * @param file the user's vehicle file, if it has one
 * @param buses the settings of each, over those of the car, by its name
 */
public record Vehicle(String name, Optional<Path> file, Map<String, Setup> buses, List<VehicleEcu> ecus) {
    public static final int MAX_BUSES = 32;

    /** So many that each can be given CAN ids that no other in the car has. */
    public static final int MAX_ECUS = LinkProfile.MAX_ECUS;

    /** The name of a bus that the user did not name. */
    public static final String ONLY_BUS = "main";

    private static final String ONLY_ECU = "ecu";

    public Vehicle {
        buses = Collections.unmodifiableMap(new LinkedHashMap<>(buses));
        ecus = List.copyOf(ecus);
    }

    public static Vehicle ofOne(Setup setup, Firmware firmware) {
        VehicleEcu ecu = new VehicleEcu(
                ONLY_ECU, ONLY_BUS, setup.link().idsFor(0), setup, firmware, List.of(), Optional.empty());
        setup.dbc().ifPresent(dbc -> dbc.requireFree(ecu.ids()));
        return new Vehicle(ONLY_ECU, Optional.empty(), Map.of(ONLY_BUS, setup), List.of(ecu));
    }

    /** Reads a shipped vehicle or a YAML file, and the profiles that it names, but no image. */
    public static Vehicle read(String nameOrPath) {
        return read(nameOrPath, Path.of(""));
    }

    /** A relative path starts at the folder. No path leads out of the folder's file system. */
    public static Vehicle read(String nameOrPath, Path folder) {
        return VehicleReader.read(Profiles.vehicle(nameOrPath, folder));
    }

    /** Whether a file describes it. If not, results speak of "the ECU", and leave out buses and schedule. */
    public boolean isCar() {
        return first().location().isPresent();
    }

    public VehicleEcu first() {
        return ecus.get(0);
    }

    public Pacing pacing() {
        return first().setup().get(Settings.SEQUENTIAL) ? Pacing.SEQUENTIAL : Pacing.INTERLEAVED;
    }

    /** A sentence for each bus that has a DBC. */
    public Stream<String> dbcSummaries() {
        return buses.entrySet().stream()
                .flatMap(bus -> bus.getValue().dbc().stream()
                        .map(dbc -> (buses.size() == 1 ? "" : "on the bus " + Quoted.of(bus.getKey()) + ", ")
                                + dbc.summaryOn(bus.getValue().link().bus())));
    }

    /** Such as "one-bus: 4 ECUs on 1 bus, interleaved". */
    public String summary() {
        if (!isCar()) {
            return Quoted.visible(first().setup().ecu().name() + " over "
                    + first().setup().link().name());
        }
        return name + ": " + Figures.count(ecus.size(), "ECU") + " on " + buses.size()
                + (buses.size() == 1 ? " bus, " : " buses, ") + Names.of(pacing());
    }

    /** Every file of the user's that it is read from. */
    public List<Path> files() {
        return Stream.of(
                        file.stream(),
                        buses.values().stream().flatMap(Setup::files),
                        ecus.stream()
                                .flatMap(ecu -> Stream.concat(
                                        ecu.setup().files(), ecu.firmware().files())))
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    /** For an id that a user gave: an unknown one is refused with the choices. */
    public VehicleEcu ecu(String id) {
        return ecus.stream()
                .filter(ecu -> ecu.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("the vehicle has no ECU " + Quoted.of(id) + ". "
                        + Names.suggest(id, ecus.stream().map(VehicleEcu::id).toList())));
    }

    /** Each ECU's id, and those of the ECUs that it comes directly after. */
    public Map<String, List<String>> order() {
        Map<String, List<String>> after = new LinkedHashMap<>();
        ecus.forEach(ecu -> after.put(ecu.id(), ecu.after()));
        return after;
    }

    /** The group of each ECU that is in one, by its id. */
    public Map<String, String> groups() {
        Map<String, String> groups = new LinkedHashMap<>();
        ecus.forEach(ecu -> ecu.setup().given(Settings.GROUP).ifPresent(group -> groups.put(ecu.id(), group)));
        return groups;
    }

    /** The ECU and those that change together with it. */
    public List<VehicleEcu> groupOf(VehicleEcu ecu) {
        Optional<String> group = ecu.setup().given(Settings.GROUP);
        return group.isEmpty()
                ? List.of(ecu)
                : ecus.stream()
                        .filter(other -> other.setup().given(Settings.GROUP).equals(group))
                        .toList();
    }

    /** The image that must run on this ECU in the end. */
    public OwnBootloader.Expected expectedOn(VehicleEcu ecu) {
        // An ECU with sizes only has no application that could fail.
        boolean endsOld = deciders(ecu).stream()
                .filter(other -> other.firmware().sizes().isEmpty())
                .anyMatch(other -> other.setup().get(Settings.SELF_TEST) != SelfTest.PASS);
        return ecu.setup()
                .given(Settings.EXPECT)
                .orElse(endsOld ? OwnBootloader.Expected.OLD : OwnBootloader.Expected.NEW);
    }

    /** The ECUs that must all pass their self-test for this one to end new: its group, and all that they wait for. */
    private List<VehicleEcu> deciders(VehicleEcu ecu) {
        Set<String> seen = new LinkedHashSet<>();
        Queue<VehicleEcu> open = new ArrayDeque<>(List.of(ecu));
        while (!open.isEmpty()) {
            VehicleEcu next = open.remove();
            if (seen.add(next.id())) {
                open.addAll(groupOf(next));
                next.after().forEach(id -> open.add(ecu(id)));
            }
        }
        return seen.stream().map(this::ecu).toList();
    }

    /** All ECUs that must come before this one, directly or not: what counts when only some ECUs are updated. */
    public List<String> predecessorsOf(String id) {
        Set<String> found = new LinkedHashSet<>();
        Queue<String> open = new ArrayDeque<>(List.of(id));
        while (!open.isEmpty()) {
            ecu(open.remove()).after().stream().filter(found::add).forEach(open::add);
        }
        return List.copyOf(found);
    }

    /** One ECU alone on its bus, with the CAN ids that an update from OLD to NEW uses, so that both run alike. */
    public Vehicle only(String id) {
        return only(id, ecu(id).setup().link().idsFor(0));
    }

    public Vehicle only(String id, CanIds ids) {
        VehicleEcu ecu = ecu(id);
        return new Vehicle(
                name,
                file,
                Map.of(ecu.bus(), ecu.setup()),
                List.of(new VehicleEcu(id, ecu.bus(), ids, ecu.setup(), ecu.firmware(), List.of(), ecu.location())));
    }

    /** The same vehicle with these settings everywhere. */
    public Vehicle with(Setup changes) {
        return with(changes, bus -> true, ecu -> true);
    }

    /** The same vehicle with these settings on one bus or ECU. */
    public Vehicle with(Setup changes, Setting.Scope scope, String where) {
        if (scope == Setting.Scope.CAR) {
            throw new InvalidInputException(
                    "this setting holds for the whole vehicle. Leave out @" + Quoted.visible(where));
        }
        if (scope == Setting.Scope.ECU) {
            return with(changes, bus -> false, ecu(where)::equals);
        }
        if (!buses.containsKey(where)) {
            throw new InvalidInputException(
                    "the vehicle has no bus " + Quoted.of(where) + ". " + Names.suggest(where, buses.keySet()));
        }
        return with(changes, where::equals, ecu -> ecu.bus().equals(where));
    }

    public boolean hasOwnBootloader() {
        return ecus.stream().anyMatch(ecu -> ecu.setup().ownBootloader().isPresent());
    }

    /** Refuses settings for a user's bootloader that no run could honour. */
    public void requireFitBootloaders() {
        try {
            Precedence.sort(Precedence.withGroups(order(), groups()));
        } catch (Precedence.CycleException e) {
            throw ecu(e.member())
                    .mistake("whatever comes after an ECU of a group waits for that whole group, and so "
                            + e.getMessage() + ", or put them into one group");
        }
        for (VehicleEcu ecu : ecus) {
            Optional<OwnBootloader> own = ecu.setup().ownBootloader();
            for (Setting<?> setting : List.of(Settings.PRELOAD, Settings.GATEWAY)) {
                if (ecu.setup().given(setting).isPresent() && !hasOwnBootloader()) {
                    throw ecu.mistake(setting.option()
                            + " is for a bootloader of your own. Add --bootloader PROGRAM, or leave it out");
                }
            }
            if (own.isPresent()
                    && (!ecu.setup().mode().isPlainReflash()
                            || ecu.setup().given(Settings.GROUP).isPresent()
                            || ecu.setup().signer().isPresent())) {
                throw ecu.mistake(
                        "--install, --rollback, --self-test, --group and --trust are for the built-in bootloader. Your own decides these itself; to test its revert, add --expect old");
            }
            if (ecu.setup().given(Settings.GROUP).isPresent()
                    && ecu.firmware().sizes().isPresent()) {
                throw ecu.mistake(
                        "it has sizes only, so no image to go back to. Give it images, or take it out of its group");
            }
            if (own.isPresent() && ecu.firmware().sizes().isPresent()) {
                throw ecu.mistake(
                        "it has sizes only, so no flash for a bootloader. Give it images, or give the bootloader to other ECUs only");
            }
            boolean isOrdered = !ecu.after().isEmpty()
                    || ecus.stream().anyMatch(other -> other.after().contains(ecu.id()));
            if (isOrdered && own.filter(program -> !program.hasGateway()).isPresent()) {
                throw ecu.mistake(
                        "it updates itself without the gateway, which thus cannot keep an order. Take it out of every 'after'");
            }
        }
    }

    /** The same vehicle with the built-in bootloader in every ECU. */
    public Vehicle withoutOwnBootloaders() {
        Map<String, Setup> plain = new LinkedHashMap<>(buses);
        plain.replaceAll((bus, setup) -> setup.without(Setting.Topic.BOOTLOADER));
        return new Vehicle(
                name,
                file,
                plain,
                ecus.stream()
                        .map(ecu -> ecu.withSetup(ecu.setup().without(Setting.Topic.BOOTLOADER)))
                        .toList());
    }

    /** Every flash operation at its slowest. */
    public Vehicle worstCase() {
        return new Vehicle(
                name,
                file,
                buses,
                ecus.stream()
                        .map(ecu -> ecu.withSetup(
                                ecu.setup().withEcu(ecu.setup().ecu().worstCase())))
                        .toList());
    }

    private Vehicle with(Setup changes, Predicate<String> onBus, Predicate<VehicleEcu> onEcu) {
        Map<String, Setup> changed = new LinkedHashMap<>(buses);
        changed.replaceAll((bus, setup) -> onBus.test(bus) ? changes.over(setup) : setup);
        changed.values().forEach(Setup::link);

        return new Vehicle(
                name,
                file,
                changed,
                ecus.stream()
                        .map(ecu -> onEcu.test(ecu) ? ecu.changedBy(changes) : ecu)
                        .toList());
    }
}
