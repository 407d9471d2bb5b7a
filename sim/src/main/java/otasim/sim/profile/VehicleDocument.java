package otasim.sim.profile;

import java.nio.file.Path;
import java.util.List;
import otasim.sim.yaml.Section;

/**
 * A vehicle file, shipped or a user's, before its keys are read.
 *
 * @param folder what its paths are relative to
 */
public record VehicleDocument(String name, Section content, Path folder) {
    public static List<String> shippedNames() {
        return Catalog.VEHICLES.names();
    }

    public static VehicleDocument open(String nameOrPath) {
        ProfileFile file = ProfileFile.find(Catalog.VEHICLES, nameOrPath, Path.of(""));
        return new VehicleDocument(file.name(), file.read(), file.folder());
    }
}
