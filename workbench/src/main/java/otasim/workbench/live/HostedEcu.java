package otasim.workbench.live;

import java.util.Optional;
import otasim.ecu.profile.EcuProfile;
import otasim.link.can.CanIds;
import otasim.link.profile.LinkProfile;
import otasim.sim.vehicle.VehicleEcu;

/**
 * An ECU that a process is to run.
 *
 * @param profile if the user named one; otherwise the stored one, or the default for a new ECU
 */
public record HostedEcu(String id, VehicleEcu ecu, Optional<EcuProfile> profile) {
    public static HostedEcu of(VehicleEcu ecu) {
        return new HostedEcu(ecu.id(), ecu, Optional.of(ecu.setup().ecu()));
    }

    public CanIds ids() {
        return ecu.ids();
    }

    public LinkProfile link() {
        return ecu.setup().link();
    }
}
