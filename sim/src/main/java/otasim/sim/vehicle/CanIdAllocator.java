package otasim.sim.vehicle;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import otasim.link.can.CanIds;
import otasim.link.profile.LinkProfile;
import otasim.sim.setting.Setup;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/** Checks the CAN ids that a file gives, and finds free ones for the other ECUs. */
final class CanIdAllocator {
    private record Slot(String bus, int id, boolean extended) {}

    private final Map<String, Setup> buses;
    private final Map<Slot, String> users = new HashMap<>();
    private int nextIndex;

    CanIdAllocator(Map<String, Setup> buses) {
        this.buses = buses;
        buses.forEach((bus, setup) -> setup.link()
                .bus()
                .background()
                .forEach(message -> users.put(new Slot(bus, message.id(), message.extended()), "background traffic")));
    }

    /** The ids in the ECU's entry, if it has any. Call it for every ECU before {@link #assign}. */
    Optional<CanIds> claim(String ecuId, String bus, Section entry) {
        if (entry.optional("request_id").isEmpty()
                && entry.optional("response_id").isEmpty()) {
            return Optional.empty();
        }
        int request = claim(ecuId, bus, entry.required("request_id"));
        int response = claim(ecuId, bus, entry.required("response_id"));
        return Optional.of(new CanIds(request, response, isExtended(bus)));
    }

    /** They differ from all others in the car, so that a test bench can put every bus on one wire. */
    Optional<CanIds> assign(String bus) {
        while (nextIndex < LinkProfile.MAX_ECUS) {
            CanIds ids = link(bus).idsFor(nextIndex++);
            if (isFree(ids.request(), ids.extended()) && isFree(ids.response(), ids.extended())) {
                return Optional.of(ids);
            }
        }
        return Optional.empty();
    }

    private int claim(String ecuId, String bus, Value value) {
        boolean extended = isExtended(bus);
        int id = (int) value.within(Units::address, "0x0", extended ? "0x1FFFFFFF" : "0x7FF");
        String rival = users.putIfAbsent(new Slot(bus, id, extended), "the ECU " + Quoted.of(ecuId));
        if (rival != null) {
            throw value.mistake(String.format(
                    Locale.ROOT,
                    "%s already uses CAN id 0x%X on this bus. Choose another, or leave both ids out",
                    rival,
                    id));
        }
        return id;
    }

    private boolean isFree(int id, boolean extended) {
        return buses.keySet().stream().noneMatch(bus -> users.containsKey(new Slot(bus, id, extended)));
    }

    private boolean isExtended(String bus) {
        return link(bus).transport().extendedIds();
    }

    private LinkProfile link(String bus) {
        return Objects.requireNonNull(buses.get(bus)).link();
    }
}
