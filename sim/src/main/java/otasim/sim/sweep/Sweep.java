package otasim.sim.sweep;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import otasim.delta.InvalidInputException;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.parallel.InParallel;
import otasim.sim.result.CutClass;
import otasim.sim.result.CutMap;
import otasim.sim.result.ImageNotes;
import otasim.sim.result.SweepResult;
import otasim.sim.result.SweepRun;
import otasim.sim.rig.Device;
import otasim.sim.rig.Rig;
import otasim.sim.rig.RigListener;
import otasim.sim.rig.TimedSink;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Setup;
import otasim.sim.text.Quoted;

/**
 * Sweeps a vehicle in two parts. First each ECU is cut at every instant that matters, alone on its bus. That proves its
 * flash safe, since no other ECU touches it. Then the running vehicle gets the storms and, if it is a car, a sample of
 * single cuts, which try the schedule's recovery.
 */
public final class Sweep {
    private final VehicleScenario scenario;
    private final SweepPlan plan;
    private final SweepListener listener;
    private final Function<RigListener, Rig> start;
    private final Map<String, CutPlanner> planners = new LinkedHashMap<>();
    private final Ending uncut;
    private final SweepTotals totals;

    private Sweep(VehicleScenario scenario, SweepPlan plan, SweepListener listener) {
        this.scenario = scenario;
        this.plan = plan;
        this.listener = listener;
        start = starterOf(scenario);
        if (plan.depth() > 0 && scenario.vehicle().isCar()) {
            scenario.simulated().forEach(part -> planners.put(part.ecu().id(), new CutPlanner()));
        }
        uncut = Ending.of(
                List.of(),
                start.apply(RigListener.ofEcus(id -> Objects.requireNonNullElse(planners.get(id), TimedSink.NONE))));
        CutMap map = new CutMap(uncut.endNanos());
        totals = new SweepTotals(map);
        listener.onStart(map);
    }

    /** {@code simulate} holds the words of the command that runs this update without a cut; replays add theirs to it. */
    public static SweepResult run(
            VehicleScenario scenario, SweepPlan plan, List<String> simulate, SweepListener listener) {
        if (scenario.simulated().isEmpty()) {
            throw new InvalidInputException(
                    "no ECU of this vehicle has firmware, so there is no flash to sweep. Give one an old and a new image");
        }
        Sweep sweep = new Sweep(scenario, plan, listener);
        sweep.run();
        Optional<ImageNotes> images = scenario.vehicle().isCar()
                ? Optional.empty()
                : Optional.of(scenario.first().imageNotes());
        return sweep.totals.result(sweep.subject(), sweep.coverage(), plan.shard(), images, simulate);
    }

    private void run() {
        if (!uncut.verdict().isUpdated()) {
            record(CutClass.NO_CUT, uncut, uncut, Optional.empty());
            return;
        }
        List<CutPoint> sample = planners.entrySet().stream()
                .flatMap(ecu -> ecu.getValue().sample(ecu.getKey(), uncut.endNanos()).stream())
                .distinct()
                .toList();
        planners.clear();
        if (plan.depth() > 0) {
            scenario.simulated().forEach(part -> sweepAlone(part.ecu().id()));
        }
        int[] steps = IntStream.range(0, sample.size() + plan.storms())
                .filter(plan.shard()::holds)
                .toArray();
        share(steps.length, () -> i -> {
            boolean isStorm = steps[i] >= sample.size();
            Ending ending = isStorm
                    ? storm(steps[i] - sample.size())
                    : cutOnce(sample.get(steps[i]).cut());
            record(isStorm ? CutClass.STORM : sample.get(steps[i]).cutClass(), ending, uncut, Optional.empty());
        });
    }

    private void sweepAlone(String id) {
        Function<RigListener, Rig> startAlone =
                starterOf(scenario.with(scenario.vehicle().only(id)));
        Optional<String> alone =
                Optional.of(id).filter(named -> scenario.vehicle().isCar());
        CutPlanner planner = new CutPlanner();
        Ending baseline = Ending.of(List.of(), startAlone.apply(RigListener.ofEcus(only -> planner)));
        if (!baseline.verdict().isUpdated()) {
            record(CutClass.NO_CUT, baseline, baseline, alone);
            return;
        }
        // Shards are stretches of time, since neighbouring cuts share their futures.
        List<CutPoint> points = plan.shard().sliceOf(planner.points(baseline.endNanos()));
        Optional<StateCache> cache = plan.shortcut() ? Optional.of(new StateCache()) : Optional.empty();
        share(points.size(), () -> {
            CutTree tree = new CutTree(
                    startAlone, cache, plan.depth(), (kind, ending) -> record(kind, ending, baseline, alone));
            return i -> tree.explore(points.get(i));
        });
    }

    private Ending cutOnce(Cut cut) {
        Rig rig = start.apply(RigListener.NONE);
        rig.cut(cut);
        return Ending.of(List.of(cut), rig);
    }

    private Ending storm(int number) {
        List<String> victims = scenario.vehicle().isCar()
                ? scenario.simulated().stream().map(part -> part.ecu().id()).toList()
                : List.of();
        Storm storm = new Storm(scenario.first().setup().seed(), number, uncut.endNanos(), victims);
        return storm.strike(start.apply(RigListener.ofEcus(id -> storm)));
    }

    /** Each thread gets a worker of its own, and gives it ever later steps. */
    private void share(int steps, Supplier<IntConsumer> workers) {
        AtomicInteger next = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        InParallel.onEachThread(plan.threads(), () -> {
            IntConsumer worker = workers.get();
            for (int step = next.getAndIncrement();
                    step < steps && !Thread.currentThread().isInterrupted();
                    step = next.getAndIncrement()) {
                worker.accept(step);
                listener.show("cutting the power", done.incrementAndGet(), steps);
            }
        });
    }

    private void record(CutClass kind, Ending ending, Ending baseline, Optional<String> alone) {
        SweepRun run =
                new SweepRun(kind, ending.cuts(), ending.verdict(), ending.endNanos() - baseline.endNanos(), alone);
        totals.add(run);
        listener.onRun(run);
    }

    private static Function<RigListener, Rig> starterOf(VehicleScenario scenario) {
        List<Device.Snapshot> devices = Rig.devicesOf(scenario, FaultPlan.NONE);
        return listener -> Rig.start(scenario, devices, listener);
    }

    private String subject() {
        Setup setup = scenario.first().setup();
        return scenario.vehicle().isCar()
                ? scenario.vehicle().summary()
                : scenario.first().patch().method().label() + " into "
                        + Quoted.visible(
                                setup.ecu().name() + " over " + setup.link().name())
                        + (setup.mode().overlap() ? ", " : ", no overlap, ")
                        + setup.mode().staging().label() + " staging";
    }

    /** What a car's sweep covers, and what it leaves out. */
    private List<String> coverage() {
        List<String> lines = new ArrayList<>();
        if (plan.depth() > 0) {
            lines.add("Each ECU is swept alone on its bus at depth " + plan.depth()
                    + ": before, inside and after every flash operation, and at every chunk.");
            lines.add("The running car is cut at a sample of up to " + CutPlanner.SAMPLES
                    + " instants of each kind for each ECU, not at every combination of the ECUs' states.");
        }
        if (plan.storms() > 0) {
            lines.add("Each storm strikes the running car: one ECU, every ECU, the gateway or all of them.");
        }
        scenario.ecus().stream()
                .filter(EcuScenario.SizesOnly.class::isInstance)
                .forEach(part ->
                        lines.add(Quoted.of(part.ecu().id()) + " has sizes only: it loads its bus, and is not swept."));
        return scenario.vehicle().isCar() ? lines : List.of();
    }
}
