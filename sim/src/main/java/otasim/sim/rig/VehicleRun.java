package otasim.sim.rig;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import otasim.gateway.schedule.Pacing;
import otasim.sim.vehicle.Vehicle;

/**
 * A car's run, summed up.
 *
 * @param cuts those that came before the end
 * @param verdict the worst of the ECUs'
 */
public record VehicleRun(
        Vehicle vehicle, Pacing pacing, long totalNanos, List<Cut> cuts, Verdict verdict, List<EcuRun> ecus) {
    /** Runs a car's update from start to end. The same inputs and seed give the same result. */
    public static VehicleRun of(VehicleScenario scenario, Pacing pacing, FaultPlan faults, VehicleListener listener) {
        VehicleRig rig = VehicleRig.start(scenario, pacing, faults, listener);
        faults.cuts().forEach(rig::cut);
        return rig.result();
    }

    public static VehicleRun of(VehicleScenario scenario, Pacing pacing) {
        return of(scenario, pacing, FaultPlan.NONE, VehicleListener.NONE);
    }

    /** What was run. */
    public VehicleScenario scenario() {
        return new VehicleScenario(vehicle, ecus.stream().map(EcuRun::scenario).toList());
    }

    public EcuRun ecu(String id) {
        return ecus.stream().filter(ecu -> ecu.id().equals(id)).findFirst().orElseThrow();
    }

    public long patchBytes() {
        return ecus.stream().mapToLong(ecu -> ecu.scenario().patchBytes()).sum();
    }

    /** The time that the update's frames took on that bus, at the share that they may use. */
    public long busNanos(String bus) {
        return ecus.stream()
                .filter(ecu -> ecu.scenario().ecu().bus().equals(bus))
                .mapToLong(EcuRun::busNanos)
                .sum();
    }

    /** The ECU that ended last, after all that it waited for, one behind the other. */
    public List<EcuRun> criticalPath() {
        Deque<EcuRun> path = new ArrayDeque<>();
        Optional<EcuRun> next = ecus.stream().max(Comparator.comparingLong(EcuRun::endNanos));
        while (next.isPresent()) {
            EcuRun later = next.get();
            path.addFirst(later);
            // A gateway that has restarted asks finished ECUs again, which must not lead in a circle.
            next = later.waitedFor().map(this::ecu).filter(earlier -> earlier.startNanos() < later.startNanos());
        }
        return List.copyOf(path);
    }
}
