package otasim.workbench.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.report.chart.CutMap;
import otasim.report.export.JUnitReport;
import otasim.report.html.Findings;
import otasim.report.html.SweepFindings;
import otasim.report.text.SimulationText;
import otasim.report.text.SweepText;
import otasim.report.text.VehicleText;
import otasim.sim.result.SweepJson;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.VehicleRun;
import otasim.sim.rig.VehicleScenario;
import otasim.sim.sweep.Sweep;
import otasim.sim.sweep.SweepListener;
import otasim.sim.sweep.SweepPlan;
import otasim.sim.sweep.SweepResult;
import otasim.sim.sweep.SweepRun;
import otasim.sim.sweep.VehicleSweep;
import otasim.sim.text.Figures;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "sweep",
        header = "Cut the power at every instant that matters, and prove recovery.",
        customSynopsis = {"otasim sweep OLD NEW [OPTIONS]", "       otasim sweep --vehicle FILE [OPTIONS]"},
        description =
                "Each run must end with the new image in flash, and must never start a mixed one. A failure comes with"
                        + " a command that replays it.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SweepCommand implements Callable<Integer> {
    record VehicleSweepJson(@JsonUnwrapped SweepJson sweep, List<String> covers) {}

    @Spec
    private CommandSpec spec;

    @Mixin
    private SubjectOptions subject;

    @Mixin
    private SweepOptions coverage;

    @Option(names = "--junit", paramLabel = "FILE.xml", description = "Write the results as JUnit XML.")
    private @Nullable Path junitFile;

    @Mixin
    private UpdateOptions update;

    @Mixin
    private FrameFaultOptions frameFaults;

    @Mixin
    private ReportOption report;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        return subject.vehicle().map(this::sweepCar).orElseGet(() -> sweepEcu(subject.oldFile(), subject.newFile()));
    }

    private int sweepCar(Vehicle vehicle) {
        subject.requireWritable(junitFile, vehicle);
        report.requireWritable(subject, vehicle);
        SweepPlan plan = coverage.plan();
        VehicleScenario scenario;
        CutMap map;
        SweepResult result;
        try (ProgressBar progress = output.progressBar()) {
            scenario = SubjectOptions.scenarioOf(frameFaults.applyTo(vehicle), progress);
            map = new CutMap(VehicleRun.of(scenario, subject.pacing()).totalNanos());
            result = VehicleSweep.run(scenario, subject.pacing(), plan, listener(progress, map::add));
        }
        requireRuns(result);
        Function<SweepRun, String> command = new Replay(spec, List.of())::of;
        writeJUnit(result, command);
        List<String> covers = VehicleSweep.coverage(vehicle, plan);
        report.writeForCar(
                () -> SweepFindings.of("the vehicle " + vehicle.name(), result, map, SweepFindings.Replays.by(command))
                        .withSection(Findings.section(
                                "What it covers",
                                String.join(" ", covers)
                                        + " On the map, a run of one ECU alone counts time from that ECU's start.")),
                scenario.ecus(),
                Optional.empty());
        output.print(() -> new VehicleSweepJson(SweepJson.of(result, command), covers), out -> {
            out.println(VehicleText.describe(vehicle, subject.pacing()) + " Without a cut: "
                    + Figures.duration(result.uncutNanos()) + ".");
            covers.forEach(out::println);
            SweepText.print(result, command, out);
        });
        return result.isClean() ? Main.DONE : Main.FAILED;
    }

    private int sweepEcu(Path oldFile, Path newFile) {
        Output.requireWritable(junitFile, oldFile, newFile);
        report.requireWritable();
        SweepPlan plan = coverage.plan();
        Scenario scenario = update.scenario(frameFaults.applyTo(update.setup()), oldFile, newFile);
        CutMap map = new CutMap(Simulation.run(scenario).time().total());
        SweepResult result;
        try (ProgressBar progress = output.progressBar()) {
            result = Sweep.run(scenario, plan, listener(progress, map::add));
        }
        requireRuns(result);
        Function<SweepRun, String> command = new Replay(spec, List.of(oldFile, newFile))::of;
        writeJUnit(result, command);
        report.write(
                () -> SweepFindings.of(
                        SimulationText.describe(scenario.setup()), result, map, SweepFindings.Replays.by(command)),
                oldFile,
                newFile,
                scenario);
        output.print(() -> SweepJson.of(result, command), out -> {
            out.println(scenario.patch().method().label() + " into " + SimulationText.describe(scenario.setup()) + ", "
                    + scenario.setup().mode().staging().label() + " staging. Without a cut: "
                    + Figures.duration(result.uncutNanos()) + ".");
            SweepText.print(result, command, out);
        });
        return result.isClean() ? Main.DONE : Main.FAILED;
    }

    private static void requireRuns(SweepResult result) {
        if (result.total().runs() == 0) {
            throw new InvalidInputException("this sweep has no runs, so it would prove nothing. Use fewer shards");
        }
    }

    private void writeJUnit(SweepResult result, Function<SweepRun, String> command) {
        if (junitFile != null) {
            UserFiles.write(junitFile, JUnitReport.of(result, command));
        }
    }

    private static SweepListener listener(ProgressBar progress, Consumer<SweepRun> runs) {
        return new SweepListener() {
            @Override
            public void onRun(SweepRun run) {
                runs.accept(run);
            }

            @Override
            public void onProgress(int stepsDone, int steps) {
                progress.show("cutting the power", stepsDone, steps);
            }
        };
    }
}
