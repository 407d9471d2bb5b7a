package otasim.sim.scenario;

import otasim.sim.result.FormulaResult;
import otasim.sim.vehicle.Sizes;
import otasim.sim.vehicle.VehicleEcu;

/** One ECU of a vehicle, ready to be simulated. */
public sealed interface EcuScenario {
    VehicleEcu ecu();

    /** The same patch for the ECU as described now. */
    EcuScenario with(VehicleEcu other);

    /** Its firmware is really patched. */
    record Simulated(VehicleEcu ecu, Scenario scenario) implements EcuScenario {
        @Override
        public EcuScenario with(VehicleEcu other) {
            return new Simulated(other, other.explaining(() -> scenario.with(other.setup())));
        }
    }

    /** Only its sizes are known. It takes so many bytes from the bus, and the formula says how long it works on them. */
    record SizesOnly(VehicleEcu ecu, Sizes sizes) implements EcuScenario {
        public FormulaResult estimate() {
            return Formula.estimate(ecu.setup(), sizes);
        }

        @Override
        public EcuScenario with(VehicleEcu other) {
            return new SizesOnly(other, sizes);
        }
    }
}
