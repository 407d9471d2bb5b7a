package otasim.sim.rig;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import otasim.delta.file.UserFiles;
import otasim.sim.parallel.Progress;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.vehicle.Vehicle;

/** Small cars for tests, written as vehicle files. They share their patches. */
public final class Cars {
    private static final PatchCache PATCHES = new PatchCache();

    private Cars() {}

    /** An entry of {@code ecus} with synthetic firmware. {@code more} is empty, or further keys after a comma. */
    public static String ecu(String id, int kibibytes, String more) {
        String sample = ", size: " + kibibytes + "KiB}";
        return "  - {id: '" + id + "', old: {sample: v2" + sample + ", new: {sample: v3" + sample + more + "}\n";
    }

    public static Path write(Path folder, String name, String yaml) {
        Path file = folder.resolve(name);
        UserFiles.write(file, yaml.getBytes(StandardCharsets.UTF_8));
        return file;
    }

    public static Vehicle vehicle(Path folder, String yaml) {
        return Vehicle.read(
                write(folder, "car.yaml", "method: wide-block\n" + yaml).toString());
    }

    public static VehicleScenario scenario(Path folder, String yaml) {
        return PATCHES.scenarioOf(vehicle(folder, yaml), Progress.NONE);
    }
}
