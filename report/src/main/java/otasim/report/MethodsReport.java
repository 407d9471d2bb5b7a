package otasim.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import otasim.link.uds.Staging;
import otasim.report.chart.TimeBars;
import otasim.report.document.Document;
import otasim.report.document.Document.Style;
import otasim.report.document.Table;
import otasim.report.markup.Markup;
import otasim.sim.result.EcuResult;
import otasim.sim.result.MethodsResult;
import otasim.sim.result.MethodsResult.Row;
import otasim.sim.result.TimeSpent;
import otasim.sim.text.Figures;

/** Every method side by side. In the console, each row has a link that plays it. */
public final class MethodsReport {
    private static final int SLOW_DIVISOR = 3;

    private MethodsReport() {}

    /** The rows that are ready, while the others are still being simulated. */
    public static Document soFar(List<Row> rows, Function<Row, Optional<String>> playLink) {
        return addRows(rows, playLink, documentFor(rows));
    }

    private static Document documentFor(List<Row> rows) {
        return new Document("Methods compared for " + rows.get(0).update().subject());
    }

    private static Document addRows(List<Row> rows, Function<Row, Optional<String>> playLink, Document document) {
        Table table = new Table(
                "llrrrrrrrl",
                "method",
                "staging",
                "patch bytes",
                "decoder RAM",
                "bus",
                "flash",
                "decode",
                "total",
                "worst case",
                "bottleneck");
        for (Row row : rows) {
            EcuResult update = row.update();
            TimeSpent time = update.time();
            table.row(
                    playLink.apply(row),
                    update.method(),
                    update.patch().stagesAnything() ? update.staging().label() : "none",
                    Figures.count(update.patchBytes()),
                    Figures.count(update.decoderRamBytes()),
                    Figures.seconds(time.transfer()),
                    Figures.seconds(time.flash()),
                    Figures.seconds(time.decode()),
                    Figures.seconds(time.total()),
                    Figures.seconds(row.worstCaseNanos()),
                    update.bottleneck().label());
        }
        EcuResult first = rows.get(0).update();
        return document.section(
                        "In figures", "Each row is simulated. The worst case has every flash operation at its slowest.")
                .add(
                        Style.LEAD,
                        Figures.bytes(first.images().newDataBytes()) + " into " + first.subject() + ", "
                                + first.images().formats() + "; each row is simulated.")
                .add(table);
    }

    /** The method that was asked for, or else the best, gets the key figures and the detailed charts. */
    public static Document of(MethodsResult result, Function<Row, Optional<String>> playLink) {
        TimeSpent time = result.best().update().time();
        Document document = documentFor(result.methods())
                .add(
                        Style.HEADLINE,
                        "Fastest with " + result.staging().label() + " staging: " + result.fastest() + ", "
                                + Figures.duration(time.total()) + ". With every flash operation at its slowest, "
                                + Figures.duration(result.best().worstCaseNanos()) + ".");
        Optional<EcuResult> other = result.chosen()
                .map(Row::update)
                .filter(update -> !update.method().equals(result.fastest()));
        other.ifPresent(update -> document.add(
                Style.HEADLINE,
                "With " + update.method() + ", which was asked for, the update takes "
                        + Figures.duration(update.time().total()) + "."));
        String subject = other.isPresent() ? "With " + result.fastest() + ": " : "";
        document.say(subject + BottleneckText.of(time)).say(subject + ConfidenceText.of(result.confidence()));
        result.images().notes().forEach(document::warn);
        if (result.chosen().isEmpty()) {
            document.warn("The ECU cannot take the method that was asked for. The notes below the table say why.");
        }
        addAdvice("What would help most", result.advice(), document);
        addAdvice("What would shorten a full reflash", result.fullReflashAdvice(), document);
        addRows(result.methods(), playLink, document)
                .note("Buffers come on top of the decoder's RAM, and RAM staging takes one erase block more.");
        result.refused().stream()
                .collect(Collectors.groupingBy(
                        refusal -> " with " + refusal.staging().label() + " staging: " + refusal.reason() + ".",
                        LinkedHashMap::new,
                        Collectors.mapping(MethodsResult.Refusal::method, Collectors.joining(", "))))
                .forEach((why, methods) -> document.note("Left out, " + methods + why));
        SchemesReport.addTo(document, result.schemes());
        Row shown = result.chosen().orElse(result.best());
        addBars(result.methods(), shown, document);
        SimulationReport.addTiles(shown.update(), document);
        SimulationReport.addCharts(shown.update(), document);
        return document;
    }

    private static void addAdvice(String heading, List<MethodsResult.Advice> changes, Document document) {
        Table table = new Table("lrll");
        changes.forEach(advice -> table.row(
                advice.change(),
                Figures.seconds(advice.totalNanos()),
                "saves " + Figures.percent(advice.savedNanos(), advice.totalNanos() + advice.savedNanos()),
                advice.method().map(method -> "with " + method).orElse("")));
        if (!changes.isEmpty()) {
            document.section(
                            heading,
                            "Each change is simulated alone. A method is named where another is then the fastest.")
                    .add(Style.LEAD, heading + ", each change simulated alone:")
                    .add(table);
        }
    }

    /** The slow methods would flatten the others, which therefore get a chart of their own. */
    private static void addBars(List<Row> rows, Row shown, Document document) {
        long slowNanos = rows.stream()
                        .mapToLong(row -> row.update().time().total())
                        .max()
                        .orElseThrow()
                / SLOW_DIVISOR;
        Predicate<Row> isQuick = row -> row.update().time().total() < slowNanos;
        document.section(
                        "Where the time goes",
                        SimulationReport.BARS_EXPLAINED + " Staging is in flash unless a name says RAM.")
                .chart(bars(rows.stream().filter(isQuick.negate().or(shown::equals))));
        if (rows.stream().anyMatch(isQuick)) {
            document.section("The quick methods, enlarged", "On a scale of their own.")
                    .chart(bars(rows.stream().filter(isQuick)));
        }
    }

    private static Markup.Element bars(Stream<Row> rows) {
        return TimeBars.of(rows.map(Row::update)
                .map(update -> TimeBars.Bar.of(
                        update.method() + (update.staging() == Staging.RAM ? ", RAM" : ""), update.time()))
                .toList());
    }
}
