package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.file.UserFiles;
import otasim.report.Origin;
import otasim.report.Reports;
import otasim.report.html.ReportPage;
import otasim.sim.result.Result;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.text.ShellWords;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --report}. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReportOption {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write one self-contained page with charts, hashes and assumptions.")
    private @Nullable Path file;

    @Nullable
    Path file() {
        return file;
    }

    /** For a result that holds its own inputs and assumptions. */
    void write(Result result) {
        if (file != null) {
            UserFiles.write(file, ReportPage.of(Reports.of(result)));
        }
    }

    void write(Result result, VehicleScenario scenario, List<Vehicle> variants) {
        if (file != null) {
            List<String> arguments = spec.root().commandLine().getParseResult().originalArgs();
            Origin origin = new Origin(
                    ShellWords.join(Stream.concat(Stream.of("otasim"), arguments.stream())
                            .toList()),
                    scenario,
                    variants);
            UserFiles.write(file, ReportPage.of(origin.addAssumptionsTo(origin.addInputsTo(Reports.of(result)))));
        }
    }
}
