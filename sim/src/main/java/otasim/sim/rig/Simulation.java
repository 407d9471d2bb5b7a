package otasim.sim.rig;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import otasim.delta.method.Method;
import otasim.link.uds.Install;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.program.Debugger;
import otasim.sim.result.EcuResult;
import otasim.sim.result.Outage;
import otasim.sim.result.Result;
import otasim.sim.result.SimulationResult;
import otasim.sim.result.VehicleEcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Vehicle;

/** Runs an update from start to end, and sums it up. The same inputs and seed give the same result. */
public final class Simulation {
    /** Each cut that is priced takes one more run. */
    private static final int MAX_PRICED_CUTS = 16;

    private Simulation() {}

    public static VehicleResult run(VehicleScenario scenario) {
        return run(scenario, FaultPlan.NONE, RigListener.NONE);
    }

    public static VehicleResult run(VehicleScenario scenario, FaultPlan faults, RigListener listener) {
        return run(scenario, faults, starterOf(scenario, faults), listener);
    }

    private static VehicleResult run(
            VehicleScenario scenario, FaultPlan faults, Function<RigListener, Rig> start, RigListener listener) {
        Vehicle vehicle = scenario.vehicle();
        Map<String, Ledger> ledgers = new LinkedHashMap<>();
        scenario.ecus().forEach(part -> ledgers.put(part.ecu().id(), new Ledger(part)));
        Rig rig = start.apply(listener.and(id -> Objects.requireNonNull(ledgers.get(id))));
        List<Cut> made = faults.cuts().stream().takeWhile(rig::cut).toList();
        Verdict verdict = rig.runToEnd();
        long totalNanos = rig.nowNanos();

        List<VehicleEcuResult> ecus = new ArrayList<>();
        for (Ledger ledger : ledgers.values()) {
            listener.onEnd(rig.device(ecus.size()));
            ecus.add(ledger.result(rig.device(ecus.size()), rig.findings().get(ecus.size()), totalNanos));
        }
        List<VehicleResult.Bus> buses = new ArrayList<>();
        vehicle.buses().forEach((name, setup) -> {
            long busyNanos = ecus.stream()
                    .filter(ecu -> ecu.bus().equals(name))
                    .mapToLong(VehicleEcuResult::busNanos)
                    .sum();
            buses.add(new VehicleResult.Bus(name, setup.link().name(), busyNanos, (double) busyNanos / totalNanos));
        });
        OptionalLong unknown = OptionalLong.empty();
        return new VehicleResult(
                vehicle.name(),
                verdict,
                vehicle.pacing(),
                made.size(),
                new VehicleResult.Times(
                        totalNanos,
                        Outage.totalNanos(ecus.stream().flatMap(ecu -> ecu.timeline().outages().stream())),
                        unknown,
                        unknown,
                        unknown),
                buses,
                criticalPath(ecus),
                ecus,
                List.of(),
                Optional.empty(),
                vehicle.summary(),
                made,
                faults.cuts().subList(made.size(), faults.cuts().size()),
                "");
    }

    public static EcuResult run(Scenario scenario) {
        return run(scenario, FaultPlan.NONE, TimedSink.NONE);
    }

    /** One ECU, as a vehicle of one. */
    public static EcuResult run(Scenario scenario, FaultPlan faults, TimedSink listener) {
        return run(VehicleScenario.ofOne(scenario), faults, RigListener.ofEcus(id -> listener))
                .firstUpdate();
    }

    /** What {@code simulate} shows: a car's run, or for a single ECU also the story of each cut. */
    public static Result explain(VehicleScenario scenario, FaultPlan faults, RigListener listener) {
        return scenario.vehicle().isCar()
                ? runAndExplain(scenario, faults, listener)
                : explain(scenario.first(), faults, listener);
    }

    public static SimulationResult explain(Scenario scenario, FaultPlan faults, RigListener listener) {
        CutNarrator narrator = new CutNarrator(
                scenario.patch(), scenario.setup().ownBootloader().isEmpty());
        VehicleResult run = runAndExplain(VehicleScenario.ofOne(scenario), faults, listener.and(id -> narrator));
        EcuResult update = run.firstUpdate();
        return new SimulationResult(
                update,
                fullReflashNanos(scenario, update),
                withoutOverlapNanos(scenario, update),
                narrator.stories(costs(scenario, faults, update)),
                run.explanation(),
                run.missedCuts());
    }

    /** Runs one boot of a user's program for a debugger. Boots are counted as the run's explanation counts them. */
    public static void debug(VehicleScenario scenario, FaultPlan faults, int boot, Debugger debugger) {
        Explainer.debug(starterOf(scenario, faults), faults.cuts(), boot, debugger);
    }

    /** A failure is replayed to explain it, and so is a lone program, whose output only a replay shows. */
    public static VehicleResult runAndExplain(VehicleScenario scenario, FaultPlan faults, RigListener listener) {
        Function<RigListener, Rig> start = starterOf(scenario, faults);
        VehicleResult run = run(scenario, faults, start, listener);
        boolean isLoneProgram =
                scenario.ecus().size() == 1 && scenario.vehicle().hasOwnBootloader();
        return run.succeeded() && !isLoneProgram
                ? run
                : run.explainedBy(Optional.of(Explainer.explain(start, faults.cuts())));
    }

    private static Function<RigListener, Rig> starterOf(VehicleScenario scenario, FaultPlan faults) {
        faults.requireFit(scenario.vehicle());
        List<Device.Snapshot> devices = Rig.devicesOf(scenario, faults);
        return listener -> Rig.start(scenario, devices, listener);
    }

    private static OptionalLong fullReflashNanos(Scenario scenario, EcuResult update) {
        if (update.bootloader()
                .filter(own -> !own.gateway() || !update.verdict().isUpdated())
                .isPresent()) {
            return OptionalLong.empty();
        }
        EcuResult full = run(Scenario.of(
                scenario.setup()
                        .withoutFrameFaults()
                        .withoutTrial()
                        .with(Settings.INSTALL, Install.IN_PLACE)
                        .with(Settings.AGED, false),
                Method.FULL,
                scenario.oldImage(),
                scenario.newImage()));
        return update.bootloader().isEmpty() || full.verdict().isUpdated()
                ? OptionalLong.of(full.time().total())
                : OptionalLong.empty();
    }

    private static OptionalLong withoutOverlapNanos(Scenario scenario, EcuResult update) {
        Setup setup = scenario.setup();
        boolean overlaps = update.overlap() && setup.ecu().receivesWhileBusy() && !scenario.isSentPlain();
        if (!overlaps || !update.verdict().isUpdated() || update.bootloader().isPresent()) {
            return OptionalLong.empty();
        }
        Setup inTurns = setup.withoutFrameFaults().with(Settings.AGED, false).with(Settings.OVERLAP, false);
        return OptionalLong.of(run(scenario.with(inTurns)).time().total());
    }

    /** A cut costs the difference between the run with the cuts before it, and the run that has this one too. */
    private static IntFunction<OptionalLong> costs(Scenario scenario, FaultPlan faults, EcuResult withAll) {
        int cuts = withAll.powerCuts();
        if (!withAll.verdict().isAsExpected() || cuts > MAX_PRICED_CUTS) {
            return cut -> OptionalLong.empty();
        }
        List<EcuResult> runs = IntStream.rangeClosed(0, cuts)
                .mapToObj(made -> made == cuts
                        ? withAll
                        : run(
                                scenario,
                                new FaultPlan(faults.cuts().subList(0, made), faults.failingBlocks()),
                                TimedSink.NONE))
                .toList();
        boolean comparable = runs.stream().allMatch(run -> run.verdict().isAsExpected());
        return cut -> comparable
                ? OptionalLong.of(
                        runs.get(cut + 1).time().total() - runs.get(cut).time().total())
                : OptionalLong.empty();
    }

    private static List<String> criticalPath(List<VehicleEcuResult> ecus) {
        Deque<String> path = new ArrayDeque<>();
        Optional<VehicleEcuResult> next = ecus.stream()
                .max(Comparator.comparingLong(VehicleEcuResult::endNanos).thenComparing(VehicleEcuResult::wasBegun));
        while (next.isPresent()) {
            VehicleEcuResult later = next.get();
            path.addFirst(later.id());
            // A gateway that has restarted asks finished ECUs again, which must not lead in a circle.
            next = ecus.stream()
                    .filter(earlier -> later.waitedFor().equals(Optional.of(earlier.id()))
                            && earlier.installStartNanos() < later.installStartNanos())
                    .findFirst();
        }
        return List.copyOf(path);
    }
}
