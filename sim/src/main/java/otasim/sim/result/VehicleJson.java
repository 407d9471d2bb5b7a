package otasim.sim.result;

import static otasim.sim.text.Figures.toSeconds;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import otasim.sim.estimate.VehicleEstimate;
import otasim.sim.rig.EcuRun;
import otasim.sim.rig.EcuScenario;
import otasim.sim.rig.VehicleRun;
import otasim.sim.rig.Verdict;

/** The output of {@code simulate --vehicle}, and with the optional times that of {@code estimate --vehicle}. */
public record VehicleJson(
        String vehicle,
        String outcome,
        Optional<String> reason,
        String pacing,
        int powerCuts,
        Times timeS,
        List<Bus> buses,
        List<String> criticalPath,
        List<Ecu> ecus) {
    /** Seconds. */
    public record Times(
            double total, Optional<Double> worstCase, Optional<Double> floor, Optional<Double> sequential) {}

    /** {@code load} is the part of the total for which the update used its share of the bus, from 0 to 1. */
    public record Bus(String name, String link, double busyS, double load) {}

    /**
     * One ECU's place in the car, and its details as a single simulation or the formula gives them.
     *
     * @param runs old, new, nothing or corrupt
     */
    public record Ecu(
            String id,
            String bus,
            double startS,
            double endS,
            Optional<Double> aloneS,
            Optional<String> waitedFor,
            Optional<String> runs,
            Optional<String> release,
            @JsonUnwrapped Details details) {}

    /** What is known of an ECU. */
    public sealed interface Details {}

    /** Its firmware was patched. */
    public record Simulated(String basis, @JsonUnwrapped SimulationJson simulation) implements Details {}

    /** It has sizes only. */
    public record Estimated(
            String outcome,
            Optional<String> reason,
            @JsonUnwrapped FormulaJson formula) implements Details {}

    public static VehicleJson of(VehicleRun run) {
        return of(run, Optional.empty());
    }

    public static VehicleJson of(VehicleEstimate estimate) {
        return of(estimate.run(), Optional.of(estimate));
    }

    private static VehicleJson of(VehicleRun run, Optional<VehicleEstimate> estimate) {
        return new VehicleJson(
                run.vehicle().name(),
                run.verdict().outcome().label(),
                reasonOf(run.verdict()),
                run.pacing().name().toLowerCase(Locale.ROOT),
                run.cuts().size(),
                new Times(
                        toSeconds(run.totalNanos()),
                        estimate.map(known -> toSeconds(known.worstCaseNanos())),
                        estimate.map(known -> toSeconds(known.floor().nanos())),
                        estimate.map(known -> toSeconds(known.sequentialNanos()))),
                run.vehicle().buses().entrySet().stream()
                        .map(bus -> new Bus(
                                bus.getKey(),
                                bus.getValue().name(),
                                toSeconds(run.busNanos(bus.getKey())),
                                (double) run.busNanos(bus.getKey()) / run.totalNanos()))
                        .toList(),
                run.criticalPath().stream().map(EcuRun::id).toList(),
                run.ecus().stream().map(ecu -> ecuOf(ecu, estimate)).toList());
    }

    private static Ecu ecuOf(EcuRun ecu, Optional<VehicleEstimate> estimate) {
        Details details = ecu.scenario() instanceof EcuScenario.SizesOnly sized
                ? new Estimated(ecu.outcomeLabel(), reasonOf(ecu.verdict()), FormulaJson.of(sized.estimate()))
                : new Simulated("simulation", SimulationJson.of(ecu.simulated().orElseThrow()));
        return new Ecu(
                ecu.id(),
                ecu.scenario().ecu().bus(),
                toSeconds(ecu.startNanos()),
                toSeconds(ecu.endNanos()),
                estimate.map(known -> toSeconds(known.aloneNanos(ecu))),
                ecu.waitedFor(),
                ecu.running().map(running -> running.name().toLowerCase(Locale.ROOT)),
                ecu.release(),
                details);
    }

    private static Optional<String> reasonOf(Verdict verdict) {
        return Optional.of(verdict.detail()).filter(detail -> !detail.isEmpty());
    }
}
