package otasim.sim.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import otasim.gateway.schedule.Pacing;
import otasim.gateway.schedule.Precedence;
import otasim.sim.parallel.InParallel;
import otasim.sim.rig.EcuRun;
import otasim.sim.rig.EcuScenario;
import otasim.sim.rig.VehicleRun;
import otasim.sim.rig.VehicleScenario;
import otasim.sim.vehicle.Vehicle;

/**
 * A car's run, beside the runs that explain it.
 *
 * @param worstCaseNanos with every flash operation at its slowest
 * @param aloneNanos what each ECU takes with its bus to itself, by its id
 */
public record VehicleEstimate(VehicleRun run, long worstCaseNanos, Map<String, Long> aloneNanos, Floor floor) {
    /** Flash, staging and read-back, for each byte of the images. */
    private static final int HEAP_PER_IMAGE_BYTE = 4;

    /**
     * What no schedule can beat: the summed bus time of one {@code bus}, or else the longest {@code chain} of ECUs that must
     * follow each other, each alone.
     */
    public record Floor(long nanos, Optional<String> bus, List<String> chain) {}

    public static VehicleEstimate of(VehicleScenario scenario, Pacing pacing) {
        Vehicle vehicle = scenario.vehicle();
        List<VehicleScenario> cases = new ArrayList<>(List.of(scenario, scenario.worstCase()));
        vehicle.ecus().forEach(ecu -> cases.add(scenario.with(vehicle.only(ecu.id()))));
        List<VehicleRun> runs =
                InParallel.map(cases, HEAP_PER_IMAGE_BYTE * imageBytes(scenario), each -> VehicleRun.of(each, pacing));
        List<VehicleRun> alone = runs.subList(2, runs.size());
        Map<String, Long> aloneNanos = new HashMap<>();
        alone.forEach(run -> aloneNanos.put(run.ecus().get(0).id(), run.totalNanos()));
        Stream<Floor> buses = vehicle.buses().keySet().stream()
                .map(bus -> new Floor(
                        alone.stream().mapToLong(run -> run.busNanos(bus)).sum(), Optional.of(bus), List.of()));
        return new VehicleEstimate(
                runs.get(0),
                runs.get(1).totalNanos(),
                Map.copyOf(aloneNanos),
                highest(Stream.concat(chains(vehicle, aloneNanos), buses)));
    }

    public long aloneNanos(EcuRun ecu) {
        return Objects.requireNonNull(aloneNanos.get(ecu.id()));
    }

    /** One ECU after the other. */
    public long sequentialNanos() {
        return aloneNanos.values().stream().mapToLong(Long::longValue).sum();
    }

    private static long imageBytes(VehicleScenario scenario) {
        return scenario.ecus().stream()
                .mapToLong(part -> part instanceof EcuScenario.Simulated real
                        ? real.scenario().newImage().flat().length
                        : part.patchBytes())
                .sum();
    }

    /** For each ECU, the longest chain that ends with it. */
    private static Stream<Floor> chains(Vehicle vehicle, Map<String, Long> aloneNanos) {
        Map<String, List<String>> after = new LinkedHashMap<>();
        vehicle.ecus().forEach(ecu -> after.put(ecu.id(), ecu.after()));
        Map<String, Floor> chains = new LinkedHashMap<>();
        for (String id : Precedence.sort(after)) {
            Floor before = highest(vehicle.ecu(id).after().stream().map(chains::get));
            chains.put(
                    id,
                    new Floor(
                            before.nanos() + Objects.requireNonNull(aloneNanos.get(id)),
                            Optional.empty(),
                            Stream.concat(before.chain().stream(), Stream.of(id))
                                    .toList()));
        }
        return chains.values().stream();
    }

    private static Floor highest(Stream<Floor> floors) {
        return floors.max(Comparator.comparingLong(Floor::nanos)).orElse(new Floor(0, Optional.empty(), List.of()));
    }
}
