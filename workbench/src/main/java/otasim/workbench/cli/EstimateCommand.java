package otasim.workbench.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.delta.method.Method;
import otasim.report.export.VehicleCsv;
import otasim.report.html.EstimateFindings;
import otasim.report.html.FormulaFindings;
import otasim.report.html.VehicleFindings;
import otasim.report.text.EstimateText;
import otasim.report.text.VehicleText;
import otasim.sim.estimate.Comparison;
import otasim.sim.estimate.Estimate;
import otasim.sim.estimate.FormulaEstimate;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.estimate.VehicleEstimate;
import otasim.sim.estimate.WhatIf;
import otasim.sim.result.EstimateJson;
import otasim.sim.result.FormulaJson;
import otasim.sim.result.VehicleJson;
import otasim.sim.result.WhatIfJson;
import otasim.sim.rig.PatchShop;
import otasim.sim.rig.Setup;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "estimate",
        header = "Compare methods for an update, estimate one from its sizes, or time a whole car.",
        customSynopsis = {
            "otasim estimate OLD NEW [OPTIONS]",
            "       otasim estimate --image-size SIZE [--patch-size SIZE] [OPTIONS]",
            "       otasim estimate --vehicle FILE [--sequential] [--vary SETTING=VALUES] [OPTIONS]"
        },
        description =
                "With two images, simulates every method and staging, names the bottleneck and says what would help"
                        + " most. With sizes, uses the published formula. With a vehicle, says how long the car is out of"
                        + " service.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class EstimateCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private FormulaOptions formula;

    @Mixin
    private SubjectOptions subject;

    @Option(
            names = "--vary",
            paramLabel = "SETTING[@NAME]=VALUES",
            converter = WhatIfArgument.class,
            description =
                    "With --vehicle: try each value, as in bit-rate=125k,500k. SETTING is link, bit-rate, bus-share,"
                            + " chunk-size, ecu, method, staging or overlap; NAME keeps it to one bus or ECU.")
    private @Nullable WhatIf whatIf;

    @Option(names = "--csv", paramLabel = "FILE", description = "With --vehicle: write the table for a spreadsheet.")
    private @Nullable Path csvFile;

    @Mixin
    private BudgetOption budget;

    @Mixin
    private UpdateOptions update;

    @Mixin
    private ReportOption report;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        return subject.vehicle().map(this::estimateCar).orElseGet(this::estimateEcu) ? Main.DONE : Main.FAILED;
    }

    private boolean estimateEcu() {
        report.requireWritable();
        Optional<FormulaEstimate.Sizes> sizes = formula.sizes();
        if (subject.images().size() != (sizes.isPresent() ? 0 : 2)) {
            throw new InvalidInputException(
                    "estimate takes either two images, OLD and NEW, or --image-size, or --vehicle. See `otasim"
                            + " estimate --help`");
        }
        if (sizes.isEmpty()) {
            return compareMethods();
        }
        FormulaEstimate estimate = FormulaEstimate.of(update.setup(), sizes.get());
        report.write(() -> FormulaFindings.of(estimate));
        FormulaEstimate.Row row = estimate.chosen();
        return budget.print(
                output,
                () -> FormulaJson.of(estimate),
                out -> EstimateText.print(estimate, out),
                row.typical().total(),
                row.worstCase().total());
    }

    private boolean compareMethods() {
        Setup setup = update.setup();
        List<Method> methods = List.of(Method.values());
        Estimate estimate;
        try (ProgressBar progress = output.progressBar()) {
            estimate = Estimate.of(
                    setup,
                    update.read(subject.oldFile(), setup.ecu()),
                    update.read(subject.newFile(), setup.ecu()),
                    method -> progress.show(method.label(), methods.indexOf(method), methods.size()));
        }
        report.write(
                () -> EstimateFindings.of(estimate, update.method(), row -> Optional.empty()),
                subject.oldFile(),
                subject.newFile(),
                estimate.best().result().scenario());
        Comparison.Row row = budgetedRow(estimate);
        return budget.print(
                output,
                () -> EstimateJson.of(estimate),
                out -> EstimateText.print(estimate, out),
                row.result().time().total(),
                row.worstCaseNanos());
    }

    /** A budget is for the method that was asked for, or else for the fastest. */
    private Comparison.Row budgetedRow(Estimate estimate) {
        CommandLine.ParseResult given = spec.commandLine().getParseResult();
        if (given.hasMatchedOption("--budget")
                && given.hasMatchedOption("--method")
                && update.method() instanceof MethodChoice.Fixed fixed) {
            List<Comparison.Row> rows = estimate.comparison().rows().stream()
                    .filter(row -> row.method() == fixed.method())
                    .toList();
            if (rows.isEmpty()) {
                throw new InvalidInputException(
                        "this ECU cannot take " + fixed.method().label() + ". Leave out --budget to see why");
            }
            return new Comparison(rows, List.of())
                    .fastest(estimate.setup().mode().staging());
        }
        return estimate.best();
    }

    private boolean estimateCar(Vehicle vehicle) {
        subject.requireWritable(csvFile, vehicle);
        report.requireWritable(subject, vehicle);
        if (whatIf != null) {
            return tryValues(vehicle, whatIf);
        }
        VehicleEstimate estimate;
        try (ProgressBar progress = output.progressBar()) {
            estimate = VehicleEstimate.of(SubjectOptions.scenarioOf(vehicle, progress), subject.pacing());
        }
        writeCsv(() -> VehicleCsv.of(estimate));
        report.writeForCar(
                () -> VehicleFindings.of(estimate), estimate.run().scenario().ecus(), Optional.empty());
        return judge(List.of(estimate), () -> VehicleJson.of(estimate), out -> VehicleText.print(estimate, out));
    }

    private boolean tryValues(Vehicle vehicle, WhatIf question) {
        PatchShop shop = new PatchShop();
        List<WhatIf.Row> rows;
        try (ProgressBar progress = output.progressBar()) {
            rows = question.run(vehicle, subject.pacing(), shop, SubjectOptions.showing(progress));
        }
        writeCsv(() -> VehicleCsv.of(question, rows));
        List<VehicleEstimate> estimates = rows.stream()
                .flatMap(row -> row instanceof WhatIf.Row.Estimated estimated
                        ? Stream.of(estimated.estimate())
                        : Stream.empty())
                .toList();
        report.writeForCar(
                () -> VehicleFindings.of(vehicle, subject.pacing(), question, rows),
                estimates.get(0).run().scenario().ecus(),
                Optional.of(question));
        return judge(estimates, () -> WhatIfJson.of(question, rows, shop.diffCount()), out -> {
            out.println(VehicleText.describe(vehicle, subject.pacing()));
            VehicleText.print(question, rows, out);
        });
    }

    /** Every run must update the car, and the slowest must fit the budget. */
    private boolean judge(
            List<VehicleEstimate> estimates, Supplier<? extends Record> asJson, Consumer<PrintWriter> asText) {
        boolean fits = budget.print(
                output,
                asJson,
                asText,
                estimates.stream()
                        .mapToLong(estimate -> estimate.run().totalNanos())
                        .max()
                        .orElseThrow(),
                estimates.stream()
                        .mapToLong(VehicleEstimate::worstCaseNanos)
                        .max()
                        .orElseThrow());
        return fits
                && estimates.stream()
                        .allMatch(estimate -> estimate.run().verdict().isUpdated());
    }

    private void writeCsv(Supplier<byte[]> table) {
        if (csvFile != null) {
            UserFiles.write(csvFile, table.get());
        }
    }

    static final class WhatIfArgument extends Converters.Parsing<WhatIf> {
        WhatIfArgument() {
            super(WhatIf::parse);
        }
    }
}
