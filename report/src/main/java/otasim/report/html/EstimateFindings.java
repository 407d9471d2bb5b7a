package otasim.report.html;

import static otasim.report.markup.Markup.element;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import otasim.link.uds.Staging;
import otasim.report.chart.TimeBars;
import otasim.report.chart.Timeline;
import otasim.report.markup.DataTable;
import otasim.report.markup.Markup;
import otasim.report.markup.Markup.Element;
import otasim.report.text.SimulationText;
import otasim.sim.estimate.Bottleneck;
import otasim.sim.estimate.Comparison;
import otasim.sim.estimate.Comparison.Row;
import otasim.sim.estimate.Estimate;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.SimulationResult;
import otasim.sim.rig.TimeSpent;
import otasim.sim.text.Figures;

/** Every method side by side, as a report tells it. */
public final class EstimateFindings {
    private static final int SLOW_DIVISOR = 3;

    private EstimateFindings() {}

    /** The method that was asked for gets the detailed charts. In the console, each row has a link that plays it. */
    public static Findings of(Estimate estimate, MethodChoice choice, Function<Row, Optional<String>> playLink) {
        List<Row> rows = estimate.comparison().rows();
        Row shown = shownRow(estimate, choice);
        Timeline timeline = new Timeline();
        Simulation.run(shown.result().scenario(), FaultPlan.NONE, timeline.sinkFor(0));
        // The slow ones would flatten the others, which therefore get a chart of their own.
        long slowNanos =
                rows.stream().mapToLong(EstimateFindings::totalNanos).max().orElseThrow() / SLOW_DIVISOR;
        List<Row> quick =
                rows.stream().filter(row -> totalNanos(row) < slowNanos).toList();
        List<Element> sections = new ArrayList<>();
        sections.add(Findings.section(
                "Where the time goes",
                SimulationFindings.BARS_EXPLAINED + " Staging is in flash unless a name says RAM.",
                bars(rows.stream()
                        .filter(row -> totalNanos(row) >= slowNanos || row.equals(shown))
                        .toList())));
        if (!quick.isEmpty()) {
            sections.add(Findings.section("The quick methods, enlarged", "On a scale of their own.", bars(quick)));
        }
        sections.add(table(estimate.comparison(), playLink));
        sections.addAll(SimulationFindings.details(shown.result(), timeline));
        if (!estimate.advice().isEmpty()) {
            sections.add(advice(estimate));
        }
        return new Findings(
                "Methods compared for " + SimulationText.describe(estimate.setup()),
                headline(estimate),
                SimulationFindings.tiles(shown.result()),
                sections);
    }

    private static Row shownRow(Estimate estimate, MethodChoice choice) {
        Staging staging = estimate.setup().mode().staging();
        return estimate.comparison().rows().stream()
                .filter(row -> choice.equals(new MethodChoice.Fixed(row.method()))
                        && (row.staging() == staging || !row.stagesAnything()))
                .findFirst()
                .orElse(estimate.best());
    }

    private static String headline(Estimate estimate) {
        Row best = estimate.best();
        Bottleneck bottleneck = Bottleneck.of(best.result().time());
        return "Fastest with " + estimate.setup().mode().staging().label() + " staging: "
                + best.method().label() + ", in "
                + Figures.duration(best.result().time().total()) + ". Its bottleneck is the "
                + (bottleneck == Bottleneck.CPU ? "CPU" : bottleneck.label()) + ".";
    }

    private static long totalNanos(Row row) {
        return row.result().time().total();
    }

    private static String nameOf(Row row) {
        return row.method().label() + (row.staging() == Staging.RAM ? ", RAM" : "");
    }

    private static Element bars(List<Row> rows) {
        return TimeBars.of(rows.stream()
                .map(row -> TimeBars.Bar.of(nameOf(row), row.result().time()))
                .toList());
    }

    private static Element table(Comparison comparison, Function<Row, Optional<String>> playLink) {
        DataTable table = new DataTable(
                "lrrrrrrr",
                "Method",
                "Patch bytes",
                "Decoder and staging RAM",
                "Bus",
                "Flash",
                "Decode",
                "Total",
                "Worst case");
        for (Row row : comparison.rows()) {
            SimulationResult result = row.result();
            TimeSpent time = result.time();
            table.row(
                    Markup.linked(nameOf(row), playLink.apply(row)),
                    Figures.count(result.scenario().patch().bytes().length),
                    Figures.count((long) result.ram().decoderBytes()
                            + result.scenario().stagingRamBytes()),
                    Figures.seconds(time.bus()),
                    Figures.seconds(time.flash()),
                    Figures.seconds(time.decode()),
                    Figures.seconds(time.total()),
                    Figures.seconds(row.worstCaseNanos()));
        }
        return Findings.section(
                        "In figures",
                        "Each row is simulated. The worst case has every flash operation at its slowest.",
                        table.markup())
                .add(comparison.refusals().stream()
                        .map(refusal -> element("p", "explanation")
                                .text("Left out, " + refusal.method().label() + " with "
                                        + refusal.staging().label() + " staging: " + refusal.reason() + ".")));
    }

    private static Element advice(Estimate estimate) {
        long nanos = estimate.best().result().time().total();
        DataTable table = new DataTable("lrr", "Change", "Total", "Saves");
        estimate.advice()
                .forEach(item -> table.row(
                        item.change(),
                        Figures.seconds(item.totalNanos()),
                        Figures.percent(nanos - item.totalNanos(), nanos)));
        return Findings.section(
                "What would help most",
                "Each change to " + estimate.best().method().label() + " is simulated alone.",
                table.markup());
    }
}
