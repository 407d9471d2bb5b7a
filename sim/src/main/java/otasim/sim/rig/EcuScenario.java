package otasim.sim.rig;

import otasim.sim.estimate.FormulaEstimate;
import otasim.sim.vehicle.VehicleEcu;

/** One ECU of a car, ready to be simulated. */
public sealed interface EcuScenario {
    VehicleEcu ecu();

    long patchBytes();

    /** The same patch for the ECU as described now. */
    EcuScenario with(VehicleEcu other);

    /** Its firmware is really patched. */
    record Simulated(VehicleEcu ecu, Scenario scenario) implements EcuScenario {
        @Override
        public long patchBytes() {
            return scenario.patch().bytes().length;
        }

        @Override
        public EcuScenario with(VehicleEcu other) {
            return new Simulated(other, other.explaining(() -> scenario.with(other.setup())));
        }
    }

    /** Only its sizes are known. It takes so many bytes from the bus, and the formula says how long it works on them. */
    record SizesOnly(VehicleEcu ecu, FormulaEstimate.Sizes sizes) implements EcuScenario {
        public FormulaEstimate estimate() {
            return FormulaEstimate.of(ecu.setup(), sizes);
        }

        @Override
        public long patchBytes() {
            return estimate().chosen().sentBytes();
        }

        @Override
        public EcuScenario with(VehicleEcu other) {
            return new SizesOnly(other, sizes);
        }
    }
}
