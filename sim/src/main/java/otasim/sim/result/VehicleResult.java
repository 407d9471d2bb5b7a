package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import otasim.gateway.schedule.Pacing;
import otasim.sim.fault.Cut;

/**
 * A vehicle's run. An estimate adds the optional times.
 *
 * @param verdict the worst of the ECUs'
 * @param criticalPath the ECU that ended last, after all that it waited for
 * @param cuts those that came before the end, and {@code missedCuts} the others
 * @param floorSetBy in an estimate, the bus or the chain of ECUs that no schedule can beat
 */
public record VehicleResult(
        String vehicle,
        @JsonUnwrapped Verdict verdict,
        Pacing pacing,
        int powerCuts,
        @JsonProperty("time_s") Times time,
        List<Bus> buses,
        List<String> criticalPath,
        List<VehicleEcuResult> ecus,
        @JsonIgnore String summary,
        @JsonIgnore List<Cut> cuts,
        @JsonIgnore List<Cut> missedCuts,
        @JsonIgnore String floorSetBy)
        implements Estimate {
    /** {@code sequential} is the sum of the ECUs' times alone. */
    public record Times(long total, OptionalLong worstCase, OptionalLong floor, OptionalLong sequential)
            implements Json.Times {}

    /** {@code load} is the part of the total for which the update used its share of the bus, from 0 to 1. */
    public record Bus(String name, String link, long busyNanos, double load) {}

    public VehicleEcuResult ecu(String id) {
        return ecus.stream().filter(ecu -> ecu.id().equals(id)).findFirst().orElseThrow();
    }

    @JsonProperty
    public Confidence confidence() {
        return Confidence.of(
                time.total(),
                ecus.stream().flatMap(ecu -> ecu.confidence().terms().stream()).toList());
    }

    public long patchBytes() {
        return ecus.stream().mapToLong(VehicleEcuResult::patchBytes).sum();
    }

    /** All that there is to a vehicle of one. */
    public EcuResult firstUpdate() {
        return ecus.get(0).simulated().orElseThrow();
    }

    public long busiestBusNanos() {
        return buses.stream().mapToLong(Bus::busyNanos).max().orElseThrow();
    }

    public long failedEcus() {
        return ecus.stream().filter(ecu -> !ecu.verdict().isUpdated()).count();
    }

    /** The same run, with what the runs beside it found. */
    public VehicleResult estimated(
            long worstCaseNanos, long floorNanos, String setBy, ToLongFunction<String> aloneNanos) {
        long sequentialNanos =
                ecus.stream().map(VehicleEcuResult::id).mapToLong(aloneNanos).sum();
        Times times = new Times(
                time.total(),
                OptionalLong.of(worstCaseNanos),
                OptionalLong.of(floorNanos),
                OptionalLong.of(sequentialNanos));
        List<VehicleEcuResult> timed = ecus.stream()
                .map(ecu -> ecu.withAloneNanos(aloneNanos.applyAsLong(ecu.id())))
                .toList();
        return new VehicleResult(
                vehicle,
                verdict,
                pacing,
                powerCuts,
                times,
                buses,
                criticalPath,
                timed,
                summary,
                cuts,
                missedCuts,
                setBy);
    }

    @Override
    public long totalNanos() {
        return time.total();
    }

    @Override
    public long worstCaseNanos() {
        return time.worstCase().orElseThrow();
    }

    @Override
    public boolean succeeded() {
        return verdict.isUpdated();
    }
}
