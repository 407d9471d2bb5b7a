package otasim.console.job;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.report.chart.CutMap;
import otasim.report.html.SweepFindings;
import otasim.report.text.SimulationText;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.rig.Simulation;
import otasim.sim.sweep.Sweep;
import otasim.sim.sweep.SweepListener;
import otasim.sim.sweep.SweepPlan;
import otasim.sim.sweep.SweepResult;
import otasim.sim.sweep.SweepRun;
import otasim.sim.text.Figures;

/** What {@code otasim sweep} does. It leaves a core to the page. */
public record SweepWork(Order order, int depth, int storms) implements Job.Work {
    public static final int MAX_DEPTH = 2;
    public static final int MAX_STORMS = 10_000;

    public SweepWork {
        if (depth < 1 || depth > MAX_DEPTH || storms < 0 || storms > MAX_STORMS) {
            throw new InvalidInputException("the console sweeps to a depth of 1 or " + MAX_DEPTH + ", with at most "
                    + Figures.count(MAX_STORMS, "random storm") + ". For more, use `otasim sweep`");
        }
    }

    @Override
    public Job.Result run(Job job) {
        Setup setup = order.setup();
        Scenario scenario = order.choice()
                .scenario(setup, order.place(order.oldFile(), setup.ecu()), order.place(order.newFile(), setup.ecu()));
        CutMap map = new CutMap(Simulation.run(scenario).time().total());
        Function<SweepRun, Optional<String>> link = run -> Optional.of(job.link("sweep", scenario, run.cuts()));
        job.showMeanwhile(() -> SweepFindings.map(map, link));
        int threads = Math.max(1, SweepPlan.of(depth, storms).threads() - 1);
        SweepResult result = Sweep.run(
                scenario, new SweepPlan(depth, storms, SweepPlan.Shard.WHOLE, threads, true), new SweepListener() {
                    @Override
                    public void onRun(SweepRun run) {
                        map.add(run);
                    }

                    @Override
                    public void onProgress(int stepsDone, int steps) {
                        job.progress("Cutting the power", stepsDone, steps);
                    }
                });
        return new Job.Result(
                SweepFindings.of(
                        SimulationText.describe(setup),
                        result,
                        map,
                        new SweepFindings.Replays(this::replayCommand, link)),
                order.origin(
                        order.command(
                                "sweep",
                                List.of("--depth", Integer.toString(depth), "--random", Integer.toString(storms))),
                        scenario));
    }

    private String replayCommand(SweepRun run) {
        return order.command(
                "simulate",
                run.cuts().stream()
                        .flatMap(cut -> Stream.of("--cut-at", cut.argument()))
                        .toList());
    }
}
