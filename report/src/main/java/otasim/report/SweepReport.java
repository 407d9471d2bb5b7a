package otasim.report;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import otasim.report.chart.CutMapChart;
import otasim.report.document.Document;
import otasim.report.document.Document.Style;
import otasim.report.document.Table;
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
                .add(
                        Style.LEAD,
                        result.subject() + ". Without a cut: " + Figures.duration(result.uncutNanos()) + "."
                                + result.images()
                                        .map(images -> " " + images.sentences())
                                        .orElse(""))
                .tile("Runs", Figures.count(total.runs()), "with " + Figures.count(result.powerCuts(), "power cut"))
                .tile("Unrecoverable", Figures.count(total.unrecoverable()), "never reached the new image")
                .tile("Corrupt boots", Figures.count(total.corruptBoots()), "started a mixed image")
                .tile(
                        "Worst delay",
                        Figures.seconds(total.worstExtraNanos()),
                        "on " + Figures.seconds(result.uncutNanos()) + " without a cut");
        result.covers().forEach(document::say);
        addMap(result.map(), replayLink, document);
        Table table =
                new Table("lrrrrr", "power cut", "runs", "updated", "unrecoverable", "corrupt boots", "worst delay");
        result.kinds().forEach(kind -> addRow(kind.kind().label(), kind.tally(), table));
        addRow("all", total, table);
        document.section(
                        "In figures",
                        "A run passes if it ends with the new image in flash, and never starts a mixed one.")
                .add(table)
                .paragraph()
                .add(Style.HEADLINE, result.headline());
        if (result.succeeded()) {
            result.worst()
                    .ifPresent(worst -> addRuns(
                            "The costliest single cut", "Among the runs that recovered.", List.of(worst), document));
        } else {
            Map<CutClass, SweepResult.Listed> firstOfKind = new EnumMap<>(CutClass.class);
            result.failures()
                    .forEach(failure -> firstOfKind.putIfAbsent(failure.run().cutClass(), failure));
            addRuns(
                    "The simplest failure of each kind",
                    "Each comes with the command that replays it.",
                    firstOfKind.values(),
                    document);
            document.say("--json and --junit list up to " + Figures.count(SweepResult.MAX_FAILURES, "failure") + ".");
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

    private static void addRuns(
            String heading, String explanation, Collection<SweepResult.Listed> runs, Document document) {
        document.longSection(heading, explanation).add(Style.LEAD, heading + ":");
        for (SweepResult.Listed listed : runs) {
            Verdict verdict = listed.verdict();
            String outcome = verdict.isUpdated()
                    ? "updated " + Figures.seconds(listed.run().extraNanos()) + " later"
                    : verdict.outcome().label().replace('_', ' ') + ": " + verdict.reason();
            document.note(listed.run().cutClass().label() + ", " + outcome).add(Style.COMMAND, listed.replay());
        }
    }
}
