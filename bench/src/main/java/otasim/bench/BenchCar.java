package otasim.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import otasim.sim.result.VehicleResult;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;

/** Puts updates whose patches exist on one bus. */
final class BenchCar {

    private BenchCar() {}

    /** All must have the same link. */
    static VehicleScenario of(List<Scenario> updates) {
        Setup bus = updates.get(0).setup();
        List<EcuScenario> parts = new ArrayList<>();
        for (Scenario update : updates) {
            int index = parts.size();
            VehicleEcu ecu = new VehicleEcu(
                    "ecu" + index,
                    Vehicle.ONLY_BUS,
                    bus.link().idsFor(index),
                    update.setup(),
                    Firmware.NONE,
                    List.of(),
                    Optional.empty());
            parts.add(new EcuScenario.Simulated(ecu, update));
        }
        return new VehicleScenario(
                new Vehicle(
                        "bench",
                        Optional.empty(),
                        Map.of(Vehicle.ONLY_BUS, bus),
                        parts.stream().map(EcuScenario::ecu).toList()),
                parts);
    }

    /** Fails unless every ECU ends with its new image. */
    static VehicleResult checked(VehicleResult run) {
        if (!run.verdict().isUpdated()) {
            throw new IllegalStateException(run.verdict().reason());
        }
        return run;
    }
}
