package otasim.workbench.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.gateway.update.UpdateEvent;
import otasim.link.trace.TraceFile;
import otasim.report.chart.Timeline;
import otasim.report.html.BusTimelines;
import otasim.report.html.SimulationFindings;
import otasim.report.html.VehicleFindings;
import otasim.report.text.SimulationText;
import otasim.report.text.VehicleText;
import otasim.sim.result.SimulationStoryJson;
import otasim.sim.result.VehicleJson;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.SimulationStory;
import otasim.sim.rig.TimedSink;
import otasim.sim.rig.VehicleListener;
import otasim.sim.rig.VehicleRun;
import otasim.sim.rig.VehicleScenario;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        header = "Run one update, and show how long it takes and why.",
        customSynopsis = {"otasim simulate OLD NEW [OPTIONS]", "       otasim simulate --vehicle FILE [OPTIONS]"},
        description =
                "Makes a patch from OLD to NEW, sends it over the simulated bus, installs it in emulated flash and"
                        + " reads it back.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SimulateCommand implements Callable<Integer> {
    @Mixin
    private SubjectOptions subject;

    @Mixin
    private UpdateOptions update;

    @Mixin
    private FaultOptions faults;

    @Mixin
    private FrameFaultOptions frameFaults;

    @Option(names = "--dump", paramLabel = "FILE", description = "Write the new image as read back from flash.")
    private @Nullable Path dumpFile;

    @Option(
            names = "--trace",
            converter = Converters.TracePath.class,
            paramLabel = "FILE",
            description = "Record the frames: .log (candump), .asc or .pcap.")
    private @Nullable Path traceFile;

    @Mixin
    private ReportOption report;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        return subject.vehicle()
                .map(this::simulateCar)
                .orElseGet(() -> simulateEcu(subject.oldFile(), subject.newFile()));
    }

    private int simulateCar(Vehicle vehicle) {
        subject.requireWritable(traceFile, vehicle);
        report.requireWritable(subject, vehicle);
        BusTimelines timelines = new BusTimelines(vehicle);
        FaultPlan plan = faults.planFor(vehicle);
        List<String> buses = List.copyOf(vehicle.buses().keySet());
        VehicleRun run;
        try (ProgressBar progress = output.progressBar()) {
            VehicleScenario scenario = SubjectOptions.scenarioOf(frameFaults.applyTo(vehicle), progress);
            run = traced(traces -> VehicleRun.of(scenario, subject.pacing(), plan, new VehicleListener() {
                @Override
                public TimedSink ecu(String id) {
                    return timelines.ecu(id);
                }

                @Override
                public TimedSink bus(String name) {
                    return traces.apply(buses.indexOf(name));
                }
            }));
        }
        report.writeForCar(
                () -> VehicleFindings.of(run, timelines), run.scenario().ecus(), Optional.empty());
        output.print(
                () -> VehicleJson.of(run),
                out -> VehicleText.print(run, plan.cuts().size(), out));
        return run.verdict().isUpdated() ? Main.DONE : Main.FAILED;
    }

    private int simulateEcu(Path oldFile, Path newFile) {
        Output.requireWritable(dumpFile, oldFile, newFile);
        Output.requireWritable(traceFile, oldFile, newFile);
        report.requireWritable();
        Timeline timeline = new Timeline();
        SimulationStory story;
        try (ProgressBar progress = output.progressBar()) {
            progress.show("making the patch", 0, 1);
            Scenario scenario = update.scenario(frameFaults.applyTo(update.setup()), oldFile, newFile);
            story = run(scenario, timeline.sinkFor(0).and((nanos, event) -> {
                if (event instanceof UpdateEvent.ChunkAccepted chunk) {
                    progress.show("updating", chunk.patchOffsetBytes(), chunk.patchBytes());
                }
            }));
        }
        report.write(
                () -> SimulationFindings.of(story, timeline),
                oldFile,
                newFile,
                story.result().scenario());
        boolean updated = story.result().verdict().isUpdated();
        if (dumpFile != null && updated) {
            UserFiles.write(dumpFile, story.result().readBack());
        } else if (dumpFile != null) {
            output.note(dumpFile + " is not written, because the flash does not hold the new image");
        }
        output.print(() -> SimulationStoryJson.of(story), out -> SimulationText.print(story, out));
        return updated ? Main.DONE : Main.FAILED;
    }

    private SimulationStory run(Scenario scenario, TimedSink listener) {
        FaultPlan plan = faults.plan();
        return traced(traces -> SimulationStory.run(scenario, plan, listener.and(traces.apply(0))));
    }

    /** Gives a run the trace's sink for each bus, by the bus's number. */
    private <T> T traced(Function<IntFunction<TimedSink>, T> run) {
        if (traceFile == null) {
            return run.apply(bus -> TimedSink.NONE);
        }
        try (TraceFile trace = TraceFile.forSimulation(traceFile)) {
            return run.apply(bus -> (nanos, event) -> trace.bus(bus).emit(event));
        } catch (IOException e) {
            throw new InvalidInputException(String.valueOf(e.getMessage()), e);
        }
    }
}
