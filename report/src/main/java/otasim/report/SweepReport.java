package otasim.report;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import otasim.ecu.flash.TearModel;
import otasim.report.chart.CutMapChart;
import otasim.report.document.Document;
import otasim.report.document.Document.Style;
import otasim.report.document.Table;
import otasim.sim.result.Coverage;
import otasim.sim.result.CutClass;
import otasim.sim.result.CutMap;
import otasim.sim.result.SweepResult;
import otasim.sim.result.SweepRun;
import otasim.sim.result.Tally;
import otasim.sim.result.Verdict;
import otasim.sim.text.Figures;

/** A sweep. In the console, each run has a link that replays it. */
public final class SweepReport {
    private SweepReport() {}

    public static Document of(SweepResult result, Function<SweepRun, Optional<String>> replayLink) {
        Tally total = result.total();
        Document document = new Document("Power-cut sweep of " + result.subject())
                .add(Style.HEADLINE, result.headline())
                .add(
                        Style.LEAD,
                        result.subject() + ". Without a cut: " + Figures.duration(result.uncutNanos()) + "."
                                + result.images()
                                        .map(images -> " Images: " + images.formats() + ".")
                                        .orElse(""))
                .tile("Runs", Figures.count(total.runs()), "with " + Figures.count(result.powerCuts(), "power cut"))
                .tile("Unrecoverable", Figures.count(total.unrecoverable()), "never reached " + result.expected())
                .tile("Corrupt boots", Figures.count(total.corruptBoots()), "started a mixed image")
                .tile(
                        "Worst delay",
                        Figures.seconds(total.worstExtraNanos()),
                        "on " + Figures.seconds(result.uncutNanos()) + " without a cut");
        result.images().ifPresent(images -> images.notes().forEach(document::warn));
        result.covers().forEach(document::warn);
        if (result.succeeded()) {
            warnOfGaps(result.coverage(), document);
            addCoverage(result, document);
        } else {
            addCauses(result.causes(), document);
        }
        addMap(result.map(), replayLink, document);
        Table table = new Table(
                "lrrrrr", "power cut", "runs", result.passedWord(), "unrecoverable", "corrupt boots", "worst delay");
        result.kinds().forEach(kind -> addRow(kind.kind().label(), kind.tally(), table));
        addRow("all", total, table);
        document.section(
                        "In figures",
                        "A run passes if it ends with " + result.expected()
                                + " in flash, and never starts a mixed one.")
                .add(table);
        if (result.succeeded()) {
            result.worst().ifPresent(worst -> addWorst(worst, document));
        } else {
            document.note("--json and --junit list up to " + Figures.count(SweepResult.MAX_FAILURES, "failure") + ".");
            addCoverage(result, document);
        }
        return document;
    }

    public static Document addMap(CutMap map, Function<SweepRun, Optional<String>> replayLink, Document document) {
        return document.section(
                        "Map of the cuts",
                        "By kind, and by the time of the first cut, which for an ECU alone counts from its own start. Each mark is the worst run of its stretch.")
                .chart(CutMapChart.of(map, replayLink));
    }

    private static void addRow(String label, Tally tally, Table table) {
        table.row(
                label,
                Figures.count(tally.runs()),
                Figures.count(tally.updated()),
                Figures.count(tally.unrecoverable()),
                Figures.count(tally.corruptBoots()),
                Figures.seconds(tally.worstExtraNanos()));
    }

    private static void warnOfGaps(Coverage coverage, Document document) {
        String gaps = Stream.of(
                        coverage.routes(), coverage.bootDecisions(), coverage.tearModels(), coverage.conditions())
                .flatMap(aspect -> aspect.notReached().stream())
                .map(Coverage.Gap::name)
                .collect(Collectors.joining(", "));
        if (!gaps.isEmpty()) {
            document.warn("The sweep says nothing of these cases, which no run met: " + gaps
                    + ". The coverage below gives the option that reaches each.");
        }
    }

    private static void addCoverage(SweepResult result, Document document) {
        document.foldedSection(
                        "Coverage", "What the runs reached, and in brackets the options that would reach the rest.")
                .add(Style.LEAD, "Coverage:");
        result.coverage().sentences().forEach(sentence -> document.add(Style.ITEM, sentence));
    }

    private static void addWorst(SweepResult.Listed worst, Document document) {
        document.longSection("The costliest single cut", "Among the runs that recovered.")
                .add(Style.LEAD, "The costliest single cut:")
                .note(worst.run().cutClass().label() + ", finished "
                        + Figures.seconds(worst.run().extraNanos()) + " later")
                .add(Style.COMMAND, worst.replay());
    }

    private static void addCauses(List<SweepResult.Group> causes, Document document) {
        for (SweepResult.Group cause : causes.subList(0, Math.min(causes.size(), SweepResult.MAX_EXPLAINED_CAUSES))) {
            Verdict verdict = cause.simplest().verdict();
            String heading = "Cause " + (causes.indexOf(cause) + 1) + " of " + causes.size() + ", in "
                    + Figures.count(cause.runs(), "run");
            String tears = cause.tearModels().stream().map(TearModel::label).collect(Collectors.joining(", "));
            document.longSection(heading, "These runs broke the same rule in the same way.")
                    .add(Style.LEAD, heading + ":")
                    .add(Style.ITEM, verdict.outcome().label().replace('_', ' ') + ": " + verdict.reason())
                    .note("Cuts: " + cause.kinds().stream().map(CutClass::label).collect(Collectors.joining("; ")) + "."
                            + (tears.isEmpty() ? "" : " Tear models: " + tears + "."))
                    .note("The simplest of them:")
                    .add(Style.COMMAND, cause.simplest().replay());
            cause.explanation()
                    .ifPresent(explanation -> ExplanationReport.addTo(
                            document.foldedSection(
                                    "Cause " + (causes.indexOf(cause) + 1) + ", boot by boot",
                                    ExplanationReport.EXPLAINED),
                            explanation));
        }
    }
}
