package otasim.sim.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.sim.result.CutClass;
import otasim.sim.result.CutMap;
import otasim.sim.result.ImageNotes;
import otasim.sim.result.Shard;
import otasim.sim.result.SweepResult;
import otasim.sim.result.SweepRun;
import otasim.sim.result.Tally;
import otasim.sim.text.ShellWords;

/** Collects runs from any thread, in bounded memory. The order in which they arrive does not show in the result. */
final class SweepTotals {
    private static final Comparator<SweepRun> BY_COST =
            Comparator.comparingLong(SweepRun::extraNanos).thenComparing(SweepRun.ORDER);

    private final CutMap map;
    private final Map<CutClass, Tally> tallies = new EnumMap<>(CutClass.class);
    private final NavigableSet<SweepRun> failures = new TreeSet<>(SweepRun.ORDER);
    private long powerCuts;
    private @Nullable SweepRun worst;

    SweepTotals(CutMap map) {
        this.map = map;
    }

    synchronized void add(SweepRun run) {
        map.add(run);
        tallies.merge(run.cutClass(), Tally.of(run), Tally::plus);
        powerCuts += run.cuts().size();
        if (!run.verdict().isUpdated()) {
            failures.add(run);
            if (failures.size() > SweepResult.MAX_FAILURES) {
                failures.pollLast();
            }
        } else if (run.cuts().size() == 1 && (worst == null || BY_COST.compare(run, worst) > 0)) {
            worst = run;
        }
    }

    /** {@code simulate} holds the words of the command that runs this update without a cut. */
    synchronized SweepResult result(
            String subject, List<String> covers, Shard shard, Optional<ImageNotes> images, List<String> simulate) {
        Tally total = tallies.values().stream().reduce(Tally.NONE, Tally::plus);
        if (total.runs() == 0) {
            throw new InvalidInputException("this sweep has no runs, so it would prove nothing. Use fewer shards");
        }
        Optional<SweepResult.Listed> costliest = Optional.ofNullable(worst).map(run -> listed(run, simulate));
        return new SweepResult(
                total,
                powerCuts,
                map.uncutNanos(),
                costliest.map(SweepResult.Listed::replay),
                tallies.entrySet().stream()
                        .map(kind -> new SweepResult.Kind(kind.getKey(), kind.getValue()))
                        .toList(),
                failures.stream().map(run -> listed(run, simulate)).toList(),
                total.failed() - failures.size(),
                covers,
                Optional.of(shard).filter(part -> part.count() > 1),
                images,
                subject,
                costliest,
                map);
    }

    private static SweepResult.Listed listed(SweepRun run, List<String> simulate) {
        List<String> words = new ArrayList<>(simulate);
        if (!words.contains("--only")) {
            run.alone().ifPresent(id -> words.add("--only=" + id));
        }
        run.cuts().forEach(cut -> words.addAll(List.of("--cut-at", cut.argument())));
        return new SweepResult.Listed(run.verdict(), ShellWords.join(words), run);
    }
}
