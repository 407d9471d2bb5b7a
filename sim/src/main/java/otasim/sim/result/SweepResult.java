package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import otasim.sim.text.Figures;

/**
 * A sweep, summed up.
 *
 * @param powerCuts more than the runs if some have several cuts
 * @param failures the first {@link #MAX_FAILURES}, those with the fewest and earliest cuts first
 * @param covers for a car, what was swept and what was not, in plain sentences
 * @param shard empty if this is the whole sweep
 * @param images empty for a car
 * @param subject what was updated, and over what
 * @param worst the run with a single cut that cost the most time, among those that updated
 */
public record SweepResult(
        @JsonUnwrapped Tally total,
        long powerCuts,
        long uncutNanos,
        Optional<String> worstReplay,
        List<Kind> kinds,
        List<Listed> failures,
        long failuresNotListed,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> covers,
        Optional<Shard> shard,
        Optional<ImageNotes> images,
        @JsonIgnore String subject,
        @JsonIgnore Optional<Listed> worst,
        @JsonIgnore CutMap map)
        implements Result {
    public static final int MAX_FAILURES = 1_000;

    /** The runs of one kind. */
    public record Kind(CutClass kind, @JsonUnwrapped Tally tally) {}

    /** A run, and the command that repeats it. */
    public record Listed(
            @JsonUnwrapped Verdict verdict,
            String replay,
            @JsonIgnore SweepRun run) {}

    /** Whether every run ended with the new image. */
    @Override
    public boolean succeeded() {
        return total.failed() == 0;
    }

    public String headline() {
        String runs = Figures.count(total.runs(), "run");
        String part = shard.map(one -> " of part " + one.index() + " of " + one.count())
                .orElse("");
        String verdict = succeeded()
                ? (shard.isEmpty() ? "All " : "The ") + runs + part
                        + " ended with the new image, and none started a corrupt one."
                : "FAILED in " + Figures.count(total.failed()) + " of " + runs + part + ".";
        return verdict + (shard.isEmpty() ? "" : " This is one shard: it says nothing of the sweep's other parts.");
    }
}
