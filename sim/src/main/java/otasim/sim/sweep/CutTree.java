package otasim.sim.sweep;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import otasim.sim.fault.Cut;
import otasim.sim.result.CutClass;
import otasim.sim.rig.Rig;
import otasim.sim.rig.RigListener;
import otasim.sim.rig.TimedSink;

/**
 * Makes the runs of one thread. It is given cut points in order of time, and advances one uncut run past them all. Each
 * cut branches off that run; at a depth above 1, further cuts branch off the recovery from it.
 */
final class CutTree {
    private final Function<RigListener, Rig> start;
    private final Optional<StateCache> cache;
    private final int depth;
    private final BiConsumer<CutClass, Ending> results;
    private final Rig uncut;

    /** {@code start} begins a new run of a vehicle of one. */
    CutTree(
            Function<RigListener, Rig> start,
            Optional<StateCache> cache,
            int depth,
            BiConsumer<CutClass, Ending> results) {
        this.start = start;
        this.cache = cache;
        this.depth = depth;
        this.results = results;
        uncut = start.apply(RigListener.NONE);
    }

    void explore(CutPoint point) {
        explore(uncut, List.of(), point);
    }

    private void explore(Rig parent, List<Cut> earlier, CutPoint point) {
        List<Cut> cuts = Stream.concat(earlier.stream(), Stream.of(point.cut())).toList();
        parent.runUntil(point.cut().atNanos());
        Ending ending = cache.flatMap(known -> known.follow(parent, cuts))
                .orElseGet(() -> Ending.of(cuts, branch(parent, cuts, TimedSink.NONE)));
        results.accept(point.cutClass(), ending);
        if (cuts.size() == depth || !point.representative() || !ending.verdict().isUpdated()) {
            return;
        }
        CutPlanner planner = new CutPlanner();
        Rig watched = branch(parent, cuts, planner);
        while (!planner.hasRecovered() && watched.step()) {}
        Rig recovering = branch(parent, cuts, TimedSink.NONE);
        for (CutPoint next : planner.points(watched.nowNanos())) {
            if (next.representative()) {
                explore(recovering, cuts, new CutPoint(CutClass.DURING_RECOVERY, next.cut(), true));
            }
        }
    }

    /** The run just after the last of these cuts: a fork if possible, else a replay. The listener hears only what follows. */
    private Rig branch(Rig parent, List<Cut> cuts, TimedSink listener) {
        Cut last = cuts.get(cuts.size() - 1);
        return parent.fork(last, RigListener.ofEcus(id -> listener)).orElseGet(() -> {
            Rig replay = start.apply(RigListener.ofEcus(id -> (nanos, event) -> {
                if (nanos > last.atNanos()) {
                    listener.on(nanos, event);
                }
            }));
            cuts.forEach(replay::cut);
            return replay;
        });
    }
}
