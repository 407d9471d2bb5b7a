package otasim.sim.sweep;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import otasim.ecu.flash.FlashMemory;
import otasim.sim.parallel.InParallel;
import otasim.sim.rig.Rig;
import otasim.sim.rig.Scenario;

/** Plans a sweep from one uncut run, and shares its steps among threads. */
public final class Sweep {
    private final Scenario scenario;
    private final SweepPlan plan;
    private final SweepListener listener;
    private final FlashMemory factoryFlash;
    private final Optional<Rejoin> rejoin;
    private final Scoreboard scoreboard = new Scoreboard();
    private final AtomicInteger nextStep = new AtomicInteger();
    private final AtomicInteger stepsDone = new AtomicInteger();
    private final Ending uncut;
    private final List<CutPoint> points;
    private final int[] storms;

    private Sweep(Scenario scenario, SweepPlan plan, SweepListener listener) {
        this.scenario = scenario;
        this.plan = plan;
        this.listener = listener;
        factoryFlash = Rig.factoryFlash(scenario);
        rejoin = plan.shortcut() ? Optional.of(new Rejoin()) : Optional.empty();
        Scout scout = new Scout();
        uncut = Ending.of(Rig.start(scenario, factoryFlash.fork(), scout));
        List<CutPoint> all = plan.depth() == 0 ? List.of() : scout.points(uncut.endNanos());
        // Shards are stretches of time, since neighbouring cuts share their futures.
        long count = plan.shard().count();
        points = all.subList((int) (all.size() * (plan.shard().index() - 1L) / count), (int)
                (all.size() * (long) plan.shard().index() / count));
        storms = IntStream.range(0, plan.storms()).filter(plan.shard()::holds).toArray();
    }

    public static SweepResult run(Scenario scenario, SweepPlan plan, SweepListener listener) {
        return new Sweep(scenario, plan, listener).run();
    }

    private SweepResult run() {
        if (uncut.verdict().isUpdated()) {
            InParallel.onEachThread(plan.threads(), this::work);
        } else {
            record(CutClass.NO_CUT, new Explorer.Recovery(List.of(), uncut));
        }
        return scoreboard.result(uncut.endNanos());
    }

    private void work() {
        Explorer explorer = new Explorer(
                scenario, factoryFlash, rejoin, plan.depth(), (point, recovery) -> record(point.cutClass(), recovery));
        int steps = points.size() + storms.length;
        for (int step = nextStep.getAndIncrement();
                step < steps && !Thread.currentThread().isInterrupted();
                step = nextStep.getAndIncrement()) {
            if (step < points.size()) {
                explorer.explore(points.get(step));
            } else {
                record(
                        CutClass.STORM,
                        Storm.run(scenario, factoryFlash, uncut.endNanos(), storms[step - points.size()]));
            }
            listener.onProgress(stepsDone.incrementAndGet(), steps);
        }
    }

    private void record(CutClass cutClass, Explorer.Recovery recovery) {
        SweepRun run = new SweepRun(
                cutClass,
                recovery.cuts(),
                recovery.ending().verdict(),
                recovery.ending().endNanos() - uncut.endNanos());
        scoreboard.add(run);
        listener.onRun(run);
    }
}
