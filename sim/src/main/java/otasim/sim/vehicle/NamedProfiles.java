package otasim.sim.vehicle;

import java.nio.file.Path;
import java.util.List;
import otasim.sim.profile.VehicleDocument;

/** The profiles that a vehicle file uses, by name or by a path that starts at {@code folder}. */
public record NamedProfiles(List<String> ecus, List<String> links, Path folder) {
    public static NamedProfiles in(String vehicleNameOrPath) {
        return VehicleReader.profilesIn(VehicleDocument.open(vehicleNameOrPath));
    }
}
