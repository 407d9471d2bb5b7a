package otasim.sim.sweep;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import otasim.sim.rig.Verdict;
import otasim.sim.text.Figures;

/**
 * A sweep, summed up.
 *
 * @param failures the first {@link #MAX_FAILURES}, those with the fewest and earliest cuts first
 * @param worst the run with a single cut that cost the most time, among those that updated
 */
public record SweepResult(
        long uncutNanos, Map<CutClass, Tally> tallies, List<SweepRun> failures, Optional<SweepRun> worst) {
    public static final int MAX_FAILURES = 1_000;

    /** Counts of runs. Any run that ends without the new image, but started nothing corrupt, is unrecoverable. */
    public record Tally(
            long runs, long powerCuts, long updated, long unrecoverable, long corruptBoots, long worstExtraNanos) {
        public static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0);

        public static Tally of(SweepRun run) {
            boolean updated = run.verdict().isUpdated();
            boolean corrupt = run.verdict().outcome() == Verdict.Outcome.CORRUPT_BOOT;
            return new Tally(
                    1,
                    run.cuts().size(),
                    updated ? 1 : 0,
                    updated || corrupt ? 0 : 1,
                    corrupt ? 1 : 0,
                    updated ? run.extraNanos() : 0);
        }

        public Tally plus(Tally other) {
            return new Tally(
                    runs + other.runs,
                    powerCuts + other.powerCuts,
                    updated + other.updated,
                    unrecoverable + other.unrecoverable,
                    corruptBoots + other.corruptBoots,
                    Math.max(worstExtraNanos, other.worstExtraNanos));
        }

        public long failed() {
            return runs - updated;
        }
    }

    public Tally total() {
        return tallies.values().stream().reduce(Tally.NONE, Tally::plus);
    }

    public String headline() {
        Tally total = total();
        return isClean()
                ? "All " + Figures.count(total.runs(), "run")
                        + " ended with the new image, and none started a corrupt one."
                : "FAILED in " + Figures.count(total.failed()) + " of " + Figures.count(total.runs(), "run") + ".";
    }

    public boolean isClean() {
        return total().failed() == 0;
    }
}
