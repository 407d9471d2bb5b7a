package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.report.html.Findings;
import otasim.report.html.OriginBuilder;
import otasim.report.html.ReportPage;
import otasim.sim.estimate.WhatIf;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.EcuScenario;
import otasim.sim.rig.Scenario;
import otasim.sim.text.ShellWords;
import otasim.sim.vehicle.NamedProfiles;
import otasim.sim.vehicle.Setting;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --report}, and what a report says of its own origin. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReportOption {
    private static final Path WORKING_FOLDER = Path.of("");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write one self-contained page with charts, hashes and assumptions.")
    private @Nullable Path file;

    /** Refuses, before any long work, a report that could not be written or would replace another of the command's files. */
    void requireWritable() {
        if (file == null) {
            return;
        }
        List<Path> others = spec.args().stream()
                .filter(argument -> !argument.equals(spec.findOption("--report")))
                .flatMap(ReportOption::pathsOf)
                .toList();
        Output.requireWritable(file, others.toArray(Path[]::new));
        if (others.stream()
                .map(other -> other.toAbsolutePath().normalize())
                .anyMatch(file.toAbsolutePath().normalize()::equals)) {
            throw new InvalidInputException(
                    file + ": another option names this file too. Give the report a name of its own");
        }
    }

    void requireWritable(SubjectOptions subject, Vehicle vehicle) {
        requireWritable();
        subject.requireWritable(file, vehicle);
    }

    /** For an estimate that reads no image. */
    void write(Supplier<Findings> findings) {
        write(findings, () -> withChosenProfiles(new OriginBuilder()));
    }

    void write(Supplier<Findings> findings, Path oldFile, Path newFile, Scenario scenario) {
        write(
                findings,
                () -> withChosenProfiles(new OriginBuilder()
                        .image("Old", oldFile, scenario.oldImage())
                        .image("New", newFile, scenario.newImage())));
    }

    void writeForCar(Supplier<Findings> findings, List<EcuScenario> ecus, Optional<WhatIf> varied) {
        write(findings, () -> {
            String vehicle = spec.findOption("--vehicle").getValue();
            NamedProfiles named = NamedProfiles.in(vehicle);
            OriginBuilder origin =
                    new OriginBuilder().file("Vehicle", Path.of(vehicle)).images(ecus);
            given("--ecu")
                    .ifPresentOrElse(
                            ecu -> origin.ecu(ecu, WORKING_FOLDER),
                            () -> named.ecus().forEach(ecu -> origin.ecu(ecu, named.folder())));
            given("--link")
                    .ifPresentOrElse(
                            link -> origin.link(link, WORKING_FOLDER),
                            () -> named.links().forEach(link -> origin.link(link, named.folder())));
            valuesOf(varied, Setting.ECU).forEach(ecu -> origin.ecu(ecu, WORKING_FOLDER));
            valuesOf(varied, Setting.LINK).forEach(link -> origin.link(link, WORKING_FOLDER));
            return origin;
        });
    }

    private void write(Supplier<Findings> findings, Supplier<OriginBuilder> origin) {
        if (file != null) {
            UserFiles.write(file, ReportPage.of(findings.get(), origin.get().build(command())));
        }
    }

    private OriginBuilder withChosenProfiles(OriginBuilder origin) {
        return origin.ecu(given("--ecu").orElse(Profiles.DEFAULT_ECU), WORKING_FOLDER)
                .link(given("--link").orElse(Profiles.DEFAULT_LINK), WORKING_FOLDER);
    }

    private Optional<String> given(String option) {
        return spec.findOption(option).stringValues().stream().findFirst();
    }

    private String command() {
        List<String> arguments = spec.root().commandLine().getParseResult().originalArgs();
        return ShellWords.join(
                Stream.concat(Stream.of("otasim"), arguments.stream()).toList());
    }

    private static List<String> valuesOf(Optional<WhatIf> varied, Setting setting) {
        return varied.filter(question -> question.setting() == setting)
                .map(WhatIf::values)
                .orElse(List.of());
    }

    /** Profiles and vehicles are given as text, which may be a path. */
    private static Stream<Path> pathsOf(ArgSpec argument) {
        Class<?> type = argument.auxiliaryTypes()[0];
        return type == Path.class || type == String.class
                ? argument.originalStringValues().stream().map(Path::of)
                : Stream.empty();
    }
}
