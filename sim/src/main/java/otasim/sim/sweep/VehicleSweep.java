package otasim.sim.sweep;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import otasim.delta.InvalidInputException;
import otasim.ecu.flash.TearModel;
import otasim.gateway.schedule.Pacing;
import otasim.sim.parallel.InParallel;
import otasim.sim.rig.Cut;
import otasim.sim.rig.EcuScenario;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.TestRun;
import otasim.sim.rig.TimedSink;
import otasim.sim.rig.VehicleListener;
import otasim.sim.rig.VehicleRig;
import otasim.sim.rig.VehicleScenario;
import otasim.sim.text.Quoted;
import otasim.sim.vehicle.Vehicle;

/**
 * Sweeps a car in two parts. Each ECU gets the whole sweep of a single update, alone on its bus: that proves its flash safe,
 * since no other ECU touches it. The running car then gets a sample of cuts, which tries the schedule's recovery.
 */
public final class VehicleSweep {
    /** For each ECU and kind of instant, one with each tear model. */
    private static final List<TearModel> TEARS = List.of(TearModel.values());

    private static final int SAMPLES = TEARS.size();

    private final VehicleScenario scenario;
    private final Pacing pacing;
    private final SweepPlan plan;
    private final SweepListener listener;
    private final List<EcuScenario.Simulated> emulated;
    private final Scoreboard scoreboard = new Scoreboard();

    private VehicleSweep(VehicleScenario scenario, Pacing pacing, SweepPlan plan, SweepListener listener) {
        this.scenario = scenario;
        this.pacing = pacing;
        this.plan = plan;
        this.listener = listener;
        emulated = scenario.ecus().stream()
                .filter(EcuScenario.Simulated.class::isInstance)
                .map(EcuScenario.Simulated.class::cast)
                .toList();
        if (emulated.isEmpty()) {
            throw new InvalidInputException(
                    "no ECU of this vehicle has firmware, so there is no flash to sweep. Give one an old and a new"
                            + " image");
        }
    }

    /** The listener's progress starts anew for each ECU, and for the car. */
    public static SweepResult run(VehicleScenario scenario, Pacing pacing, SweepPlan plan, SweepListener listener) {
        return new VehicleSweep(scenario, pacing, plan, listener).run();
    }

    /** What a sweep by this plan covers, and what it leaves out, in plain sentences. */
    public static List<String> coverage(Vehicle vehicle, SweepPlan plan) {
        List<String> lines = new ArrayList<>();
        if (plan.depth() > 0) {
            lines.add("Each ECU is swept alone on its bus at depth " + plan.depth()
                    + ": before, inside and after every flash operation, and at every chunk.");
            lines.add("The running car is cut at a sample of up to " + SAMPLES
                    + " instants of each kind for each ECU, not at every combination of the ECUs' states.");
        }
        if (plan.storms() > 0) {
            lines.add("Each storm strikes the running car: one ECU, every ECU, the gateway or all of them.");
        }
        vehicle.ecus().stream()
                .filter(ecu -> ecu.firmware().sizes().isPresent())
                .forEach(
                        ecu -> lines.add(Quoted.of(ecu.id()) + " has sizes only: it loads its bus, and is not swept."));
        return lines;
    }

    private SweepResult run() {
        Map<String, Scout> scouts = new LinkedHashMap<>();
        emulated.forEach(part -> scouts.put(part.ecu().id(), new Scout()));
        Ending uncut = Ending.of(start(id ->
                plan.depth() > 0 && scouts.containsKey(id) ? Objects.requireNonNull(scouts.get(id)) : TimedSink.NONE));
        if (!uncut.verdict().isUpdated()) {
            record(new SweepRun(CutClass.NO_CUT, List.of(), uncut.verdict(), 0));
            return scoreboard.result(uncut.endNanos());
        }
        List<CutPoint> points = new ArrayList<>();
        scouts.forEach((id, scout) -> points.addAll(sample(id, scout.points(uncut.endNanos()))));
        scouts.clear();
        if (plan.depth() > 0) {
            emulated.forEach(this::sweepAlone);
        }
        sweepCar(points.stream().distinct().toList(), uncut.endNanos());
        return scoreboard.result(uncut.endNanos());
    }

    private void sweepAlone(EcuScenario.Simulated part) {
        Sweep.run(
                part.scenario(),
                new SweepPlan(plan.depth(), 0, plan.shard(), plan.threads(), plan.shortcut()),
                new SweepListener() {
                    @Override
                    public void onRun(SweepRun run) {
                        String id = part.ecu().id();
                        record(new SweepRun(
                                run.cutClass(),
                                run.cuts(),
                                run.verdict().concerning(id),
                                run.extraNanos(),
                                Optional.of(id)));
                    }

                    @Override
                    public void onProgress(int stepsDone, int steps) {
                        listener.onProgress(stepsDone, steps);
                    }
                });
    }

    private void sweepCar(List<CutPoint> points, long uncutNanos) {
        int[] steps = IntStream.range(0, points.size() + plan.storms())
                .filter(plan.shard()::holds)
                .toArray();
        AtomicInteger next = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        InParallel.onEachThread(plan.threads(), () -> {
            for (int i = next.getAndIncrement();
                    i < steps.length && !Thread.currentThread().isInterrupted();
                    i = next.getAndIncrement()) {
                int step = steps[i];
                boolean isStorm = step >= points.size();
                Explorer.Recovery recovery = isStorm
                        ? storm(step - points.size(), uncutNanos)
                        : cutOnce(points.get(step).cut());
                record(new SweepRun(
                        isStorm ? CutClass.STORM : points.get(step).cutClass(),
                        recovery.cuts(),
                        recovery.ending().verdict(),
                        recovery.ending().endNanos() - uncutNanos));
                listener.onProgress(done.incrementAndGet(), steps.length);
            }
        });
    }

    private Explorer.Recovery cutOnce(Cut cut) {
        TestRun rig = start(id -> TimedSink.NONE);
        rig.cut(cut);
        return new Explorer.Recovery(List.of(cut), Ending.of(rig));
    }

    private Explorer.Recovery storm(int number, long uncutNanos) {
        Storm storm = new Storm(
                emulated.get(0).ecu().setup().seed(),
                number,
                uncutNanos,
                emulated.stream().map(part -> part.ecu().id()).toList());
        return storm.strike(start(id -> storm));
    }

    private TestRun start(Function<String, TimedSink> ecuListeners) {
        return VehicleRig.start(scenario, pacing, FaultPlan.NONE, new VehicleListener() {
            @Override
            public TimedSink ecu(String id) {
                return ecuListeners.apply(id);
            }
        });
    }

    /** Instants spread evenly over each kind: at each, a cut of that ECU and one of the whole car. */
    private static List<CutPoint> sample(String id, List<CutPoint> all) {
        Map<CutClass, List<CutPoint>> kinds = all.stream()
                .filter(point -> point.cutClass() != CutClass.ONE_SIDE)
                .collect(Collectors.groupingBy(CutPoint::cutClass, TreeMap::new, Collectors.toList()));
        List<CutPoint> points = new ArrayList<>();
        kinds.forEach((kind, instants) -> {
            for (int i = 0; i < SAMPLES; i++) {
                long nanos = instants.get((instants.size() - 1) * i / (SAMPLES - 1))
                        .cut()
                        .atNanos();
                TearModel tear = TEARS.get(i);
                points.add(new CutPoint(
                        CutClass.ECU_IN_CAR, new Cut(nanos, tear, Cut.Target.ECU, Optional.of(id)), false));
                points.add(new CutPoint(CutClass.WHOLE_CAR, new Cut(nanos, tear, Cut.Target.BOTH), false));
                if (kind == CutClass.MESSAGE) {
                    points.add(new CutPoint(
                            CutClass.GATEWAY_IN_CAR, new Cut(nanos, TearModel.PARTIAL, Cut.Target.GATEWAY), false));
                }
            }
        });
        return points;
    }

    private void record(SweepRun run) {
        scoreboard.add(run);
        listener.onRun(run);
    }
}
