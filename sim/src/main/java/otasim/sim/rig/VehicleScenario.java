package otasim.sim.rig;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import otasim.sim.vehicle.Vehicle;

/** A car with a patch for each ECU, in the vehicle's order. */
public record VehicleScenario(Vehicle vehicle, List<EcuScenario> ecus) {
    public VehicleScenario {
        ecus = List.copyOf(ecus);
    }

    /** Reads the images and makes the patches. */
    public static VehicleScenario of(Vehicle vehicle) {
        return new PatchShop().scenarioOf(vehicle, (done, total) -> {});
    }

    /** The same patches under other conditions: the car may have other links and timings, or fewer ECUs. */
    public VehicleScenario with(Vehicle other) {
        Map<String, EcuScenario> byId = new HashMap<>();
        ecus.forEach(part -> byId.put(part.ecu().id(), part));
        return new VehicleScenario(
                other,
                other.ecus().stream()
                        .map(ecu -> Objects.requireNonNull(byId.get(ecu.id())).with(ecu))
                        .toList());
    }

    /** Every flash operation at its slowest. */
    public VehicleScenario worstCase() {
        return with(vehicle.withEcus(
                ecu -> ecu.withSetup(ecu.setup().withEcu(ecu.setup().ecu().worstCase()))));
    }
}
