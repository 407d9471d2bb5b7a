package otasim.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import otasim.link.profile.LinkProfile;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.rig.EcuScenario;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.VehicleRun;
import otasim.sim.rig.VehicleScenario;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;
import otasim.sim.yaml.Location;

/** Puts updates whose patches exist on one bus. */
final class BenchCar {
    private static final String BUS = "main";

    private BenchCar() {}

    /** All must have the same link. */
    static VehicleScenario of(List<Scenario> updates) {
        LinkProfile link = updates.get(0).setup().link();
        List<EcuScenario> parts = new ArrayList<>();
        for (Scenario update : updates) {
            int index = parts.size();
            VehicleEcu ecu = new VehicleEcu(
                    "ecu" + index,
                    BUS,
                    link.idsFor(index),
                    update.setup(),
                    new MethodChoice.Fixed(update.patch().method()),
                    new Firmware(Optional.empty(), Optional.empty(), Optional.empty()),
                    List.of(),
                    new Location("bench", index + 1));
            parts.add(new EcuScenario.Simulated(ecu, update));
        }
        return new VehicleScenario(
                new Vehicle(
                        "bench",
                        Map.of(BUS, link),
                        parts.stream().map(EcuScenario::ecu).toList()),
                parts);
    }

    /** Fails unless every ECU ends with its new image. */
    static VehicleRun checked(VehicleRun run) {
        if (!run.verdict().isUpdated()) {
            throw new IllegalStateException(run.verdict().detail());
        }
        return run;
    }
}
