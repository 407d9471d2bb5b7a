package otasim.sim.vehicle;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import otasim.delta.InvalidInputException;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.profile.Profiles;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;

/** Something that can be set for a whole car from outside its file, or for one bus or ECU of it. */
public enum Setting {
    LINK,
    BIT_RATE,
    BUS_SHARE,
    CHUNK_SIZE,
    ECU,
    METHOD,
    STAGING,
    OVERLAP;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The car with this value, written as in a file, on the bus or ECU named {@code where}, or else on all. */
    public Vehicle apply(Vehicle vehicle, Optional<String> where, String value) {
        try {
            return switch (this) {
                case LINK -> onBuses(vehicle, where, Profiles.link(value), (link, other) -> other);
                case BIT_RATE ->
                    onBuses(
                            vehicle,
                            where,
                            clamped(Units.bitsPerSecond(value)),
                            (link, rate) -> link.withBus(link.bus().withBitRate(rate)));
                case BUS_SHARE ->
                    onBuses(
                            vehicle,
                            where,
                            Units.fraction(value),
                            (link, share) -> link.withBus(link.bus().withShare(share)));
                case CHUNK_SIZE -> onBuses(vehicle, where, clamped(Units.bytes(value)), LinkProfile::withChunkBytes);
                case ECU ->
                    onEcus(
                            vehicle,
                            where,
                            Profiles.ecu(value),
                            (ecu, profile) -> ecu.withSetup(ecu.setup().withEcu(profile)));
                case METHOD -> onEcus(vehicle, where, MethodChoice.named(value), VehicleEcu::withMethod);
                case STAGING ->
                    onModes(
                            vehicle,
                            where,
                            is(value, "ram", "flash") ? Staging.RAM : Staging.FLASH,
                            (mode, staging) -> new PatchMode(staging, mode.overlap()));
                case OVERLAP ->
                    onModes(
                            vehicle,
                            where,
                            is(value, "true", "false"),
                            (mode, overlap) -> new PatchMode(mode.staging(), overlap));
            };
        } catch (IllegalArgumentException | InvalidInputException e) {
            throw new InvalidInputException(label() + " " + Quoted.of(value) + ": " + e.getMessage(), e);
        }
    }

    private static <T> Vehicle onBuses(
            Vehicle vehicle, Optional<String> where, T value, BiFunction<LinkProfile, T, LinkProfile> change) {
        Set<String> buses = vehicle.buses().keySet();
        where.filter(name -> !buses.contains(name)).ifPresent(name -> {
            throw new InvalidInputException(
                    "the vehicle has no bus " + Quoted.of(name) + ". " + Names.suggest(name, buses));
        });
        return vehicle.withLinks(
                (name, link) -> where.map(name::equals).orElse(true) ? change.apply(link, value) : link);
    }

    private static <T> Vehicle onEcus(
            Vehicle vehicle, Optional<String> where, T value, BiFunction<VehicleEcu, T, VehicleEcu> change) {
        Optional<VehicleEcu> chosen = where.map(vehicle::ecu);
        return vehicle.withEcus(ecu -> chosen.map(ecu::equals).orElse(true) ? change.apply(ecu, value) : ecu);
    }

    private static <T> Vehicle onModes(
            Vehicle vehicle, Optional<String> where, T value, BiFunction<PatchMode, T, PatchMode> change) {
        return onEcus(
                vehicle,
                where,
                value,
                (ecu, given) -> ecu.withSetup(
                        ecu.setup().withMode(change.apply(ecu.setup().mode(), given))));
    }

    private static boolean is(String value, String yes, String no) {
        return Names.find(value, List.of(yes, no))
                .orElseThrow(() -> new InvalidInputException("use " + yes + " or " + no))
                .equals(yes);
    }

    private static int clamped(long value) {
        return (int) Math.min(Integer.MAX_VALUE, value);
    }
}
