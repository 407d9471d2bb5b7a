package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import otasim.ecu.flash.TearModel;
import otasim.sim.text.Figures;

/**
 * A sweep, summed up.
 *
 * @param powerCuts more than the runs if some have several cuts
 * @param causes the failures in groups, the simplest first
 * @param failures the first {@link #MAX_FAILURES}, those with the fewest and earliest cuts first
 * @param covers what was swept and what was not, in plain sentences, where the coverage cannot tell
 * @param shard empty if this is the whole sweep
 * @param images empty for a car
 * @param findings of a shard, for the merge
 * @param subject what was updated, and over what
 * @param worst the run with a single cut that cost the most time, among those that updated
 */
public record SweepResult(
        @JsonUnwrapped Tally total,
        long powerCuts,
        long uncutNanos,
        Optional<String> worstReplay,
        List<Kind> kinds,
        Coverage coverage,
        List<Group> causes,
        List<Listed> failures,
        long failuresNotListed,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> covers,
        Optional<Shard> shard,
        Optional<ImageNotes> images,
        Optional<SweepFindings> findings,
        @JsonIgnore String subject,
        @JsonIgnore String expected,
        @JsonIgnore Optional<Listed> worst,
        @JsonIgnore CutMap map)
        implements Result {
    public static final int MAX_FAILURES = 1_000;
    public static final int MAX_EXPLAINED_CAUSES = 10;

    /** The runs of one kind. */
    public record Kind(CutClass kind, @JsonUnwrapped Tally tally) {}

    /** A run, and the command that repeats it. */
    public record Listed(
            @JsonUnwrapped Verdict verdict,
            String replay,
            @JsonIgnore SweepRun run) {}

    /** The failures of one {@link Cause}, and the simplest of them. */
    public record Group(
            long runs,
            List<CutClass> kinds,
            List<TearModel> tearModels,
            @JsonUnwrapped Listed simplest,
            Optional<Explanation> explanation) {}

    public static SweepResult of(SweepFindings found) {
        return of(found, Optional.empty());
    }

    /** It carries its findings, for the merge. */
    public static SweepResult ofShard(SweepFindings found) {
        return of(found, Optional.of(found));
    }

    private static SweepResult of(SweepFindings found, Optional<SweepFindings> ofShard) {
        SweepSubject subject = found.subject();
        Function<SweepRun, Listed> listed = run -> new Listed(run.verdict(), subject.replayOf(run), run);
        Tally total = found.tallies().entrySet().stream()
                .map(kind -> kind.getKey().showsCostOfCuts()
                        ? kind.getValue()
                        : kind.getValue().withoutDelay())
                .reduce(Tally.NONE, Tally::plus);

        CutMap map = new CutMap(subject.uncutNanos());
        found.cells().forEach(map::add);
        return new SweepResult(
                total,
                found.powerCuts(),
                subject.uncutNanos(),
                found.worst().map(subject::replayOf),
                found.tallies().entrySet().stream()
                        .sorted(Map.Entry.comparingByKey())
                        .map(kind -> new Kind(kind.getKey(), kind.getValue()))
                        .toList(),
                found.coverage(),
                found.causes().stream()
                        .map(cause -> new Group(
                                cause.runs(),
                                cause.kinds(),
                                cause.tears(),
                                listed.apply(cause.simplest()),
                                cause.explanation()))
                        .toList(),
                found.failures().stream().map(listed).toList(),
                total.failed() - found.failures().size(),
                subject.covers(),
                Optional.of(found.shard()).filter(part -> part.count() > 1),
                subject.images(),
                ofShard,
                subject.title(),
                subject.expected(),
                found.worst().map(listed),
                map);
    }

    /** Whether every run ended as expected. */
    @Override
    public boolean succeeded() {
        return total.failed() == 0;
    }

    /** What a run that passed has done, in one word. */
    public String passedWord() {
        return expected.equals(SweepSubject.NEW_IMAGE) ? "updated" : "passed";
    }

    public String headline() {
        String runs = Figures.count(total.runs(), "run");
        String part = shard.map(one -> " of part " + one.index() + " of " + one.count())
                .orElse("");
        String verdict = succeeded()
                ? (shard.isEmpty() ? "All " : "The ") + runs + part + " ended with " + expected
                        + ", and none started a corrupt one."
                : "FAILED in " + Figures.count(total.failed()) + " of " + runs + part + ".";
        return verdict + (shard.isEmpty() ? "" : " This is one shard: it says nothing of the sweep's other parts.");
    }
}
