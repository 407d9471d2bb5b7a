package otasim.workbench.live;

import java.util.Optional;
import java.util.function.Function;
import otasim.delta.image.PlacedImage;
import otasim.ecu.profile.EcuProfile;
import otasim.link.can.CanIds;
import otasim.link.profile.LinkProfile;
import otasim.sim.vehicle.VehicleEcu;

/**
 * An ECU that a process is to run.
 *
 * @param profile if the user named one; otherwise the stored one, or the default for a new ECU
 * @param factoryImage what a new ECU is filled with, if anything; not called for a stored one
 */
public record HostedEcu(
        String id,
        CanIds ids,
        LinkProfile link,
        Optional<EcuProfile> profile,
        Function<EcuProfile, Optional<PlacedImage>> factoryImage) {
    public static HostedEcu of(VehicleEcu ecu) {
        return new HostedEcu(
                ecu.id(), ecu.ids(), ecu.setup().link(), Optional.of(ecu.setup().ecu()), profile -> ecu.readOld());
    }
}
