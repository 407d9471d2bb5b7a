package otasim.sim.vehicle;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import otasim.delta.InvalidInputException;
import otasim.link.profile.LinkProfile;
import otasim.sim.profile.VehicleDocument;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;

/**
 * A car's buses and ECUs, in file order.
 *
 * @param buses the link of each, by its name
 */
public record Vehicle(String name, Map<String, LinkProfile> buses, List<VehicleEcu> ecus) {
    public static final int MAX_BUSES = 32;

    /** So many that each can be given CAN ids that no other in the car has. */
    public static final int MAX_ECUS = LinkProfile.MAX_ECUS;

    public Vehicle {
        buses = Collections.unmodifiableMap(new LinkedHashMap<>(buses));
        ecus = List.copyOf(ecus);
    }

    /** Reads a shipped vehicle or a YAML file, and the profiles that it names, but no image. */
    public static Vehicle read(String nameOrPath) {
        return VehicleReader.read(VehicleDocument.open(nameOrPath));
    }

    /** For an id that a user gave: an unknown one is refused with the choices. */
    public VehicleEcu ecu(String id) {
        return ecus.stream()
                .filter(ecu -> ecu.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("the vehicle has no ECU " + Quoted.of(id) + ". "
                        + Names.suggest(id, ecus.stream().map(VehicleEcu::id).toList())));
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

    /** One ECU alone on its bus, with the CAN ids that a single simulation uses, so that both run alike. */
    public Vehicle only(String id) {
        VehicleEcu ecu = ecu(id);
        LinkProfile link = ecu.setup().link();
        return new Vehicle(
                name,
                Map.of(ecu.bus(), link),
                List.of(new VehicleEcu(
                        id,
                        ecu.bus(),
                        link.idsFor(0),
                        ecu.setup(),
                        ecu.method(),
                        ecu.firmware(),
                        List.of(),
                        ecu.location())));
    }

    /** The same car with each ECU changed. */
    public Vehicle withEcus(UnaryOperator<VehicleEcu> change) {
        return new Vehicle(name, buses, ecus.stream().map(change).toList());
    }

    /** The same car with each bus's link changed, given its name. */
    public Vehicle withLinks(BiFunction<String, LinkProfile, LinkProfile> change) {
        Map<String, LinkProfile> links = new LinkedHashMap<>(buses);
        links.replaceAll(change);
        return new Vehicle(name, links, ecus)
                .withEcus(ecu -> ecu.withSetup(ecu.setup().withLink(Objects.requireNonNull(links.get(ecu.bus())))));
    }
}
