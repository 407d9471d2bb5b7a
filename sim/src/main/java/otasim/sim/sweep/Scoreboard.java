package otasim.sim.sweep;

import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Collects runs from any thread, in bounded memory. The order in which they arrive does not show in the result. */
public final class Scoreboard {
    private static final Comparator<SweepRun> BY_COST =
            Comparator.comparingLong(SweepRun::extraNanos).thenComparing(SweepRun.ORDER);

    private final Map<CutClass, SweepResult.Tally> tallies = new EnumMap<>(CutClass.class);
    private final NavigableSet<SweepRun> failures = new TreeSet<>(SweepRun.ORDER);
    private @Nullable SweepRun worst;

    public synchronized void add(SweepRun run) {
        tallies.merge(run.cutClass(), SweepResult.Tally.of(run), SweepResult.Tally::plus);
        if (!run.verdict().isUpdated()) {
            failures.add(run);
            if (failures.size() > SweepResult.MAX_FAILURES) {
                failures.pollLast();
            }
        } else if (run.cuts().size() == 1 && (worst == null || BY_COST.compare(run, worst) > 0)) {
            worst = run;
        }
    }

    public synchronized SweepResult result(long uncutNanos) {
        return new SweepResult(
                uncutNanos,
                Collections.unmodifiableMap(new EnumMap<>(tallies)),
                List.copyOf(failures),
                Optional.ofNullable(worst));
    }
}
