package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * One ECU's part in a vehicle's run.
 *
 * @param startNanos when the gateway first turned to it; for one that was skipped, the moment of that decision
 * @param aloneNanos in an estimate, what it takes with its bus to itself
 * @param waitedFor the ECU whose end let its installation start
 * @param runs what it starts afterwards, and {@code release} that image's name; empty if it has no firmware
 * @param busNanos the bus time that its frames took
 * @param after the ECUs that the vehicle file puts directly before it
 */
public record VehicleEcuResult(
        String id,
        String bus,
        long startNanos,
        long endNanos,
        OptionalLong aloneNanos,
        Optional<String> waitedFor,
        Optional<Running> runs,
        Optional<String> release,
        @JsonUnwrapped Details details,
        @JsonIgnore Verdict verdict,
        @JsonIgnore long busNanos,
        @JsonIgnore List<String> after,
        @JsonIgnore Optional<String> group,
        @JsonIgnore Timeline timeline) {
    /** What is known of its own work. */
    public sealed interface Details {}

    /** Its firmware was patched. The update's total runs from its start to its end. */
    public record Simulated(String basis, @JsonUnwrapped EcuResult update) implements Details {}

    /** It has sizes only, and so is "estimated" where another is "updated". */
    public record Estimated(
            String outcome,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) String reason,
            @JsonUnwrapped FormulaResult formula)
            implements Details {}

    public Optional<EcuResult> simulated() {
        return details instanceof Simulated real ? Optional.of(real.update()) : Optional.empty();
    }

    /** Later than its start if its patch was first sent in the background. For one that was skipped, its end. */
    public long installStartNanos() {
        return timeline.firstInstall().map(Timeline.Job::startNanos).orElse(endNanos);
    }

    public long spanNanos() {
        return endNanos - startNanos;
    }

    /** False for one that was left alone. */
    public boolean wasBegun() {
        return spanNanos() > 0;
    }

    public String outcome() {
        return details instanceof Estimated estimated
                ? estimated.outcome()
                : verdict.outcome().label();
    }

    public String profile() {
        return either(EcuResult::ecu, FormulaResult::ecu);
    }

    public String method() {
        return either(EcuResult::method, FormulaResult::basis);
    }

    public long patchBytes() {
        return either(update -> (long) update.patchBytes(), FormulaResult::patchBytes);
    }

    public Confidence confidence() {
        return either(EcuResult::confidence, FormulaResult::confidence);
    }

    public TimeSpent time() {
        return either(EcuResult::time, formula -> formula.chosen().time());
    }

    public VehicleEcuResult withAloneNanos(long nanos) {
        return new VehicleEcuResult(
                id,
                bus,
                startNanos,
                endNanos,
                OptionalLong.of(nanos),
                waitedFor,
                runs,
                release,
                details,
                verdict,
                busNanos,
                after,
                group,
                timeline);
    }

    private <T> T either(Function<EcuResult, T> ofUpdate, Function<FormulaResult, T> ofFormula) {
        return simulated().map(ofUpdate).orElseGet(() -> ofFormula.apply(((Estimated) details).formula()));
    }
}
