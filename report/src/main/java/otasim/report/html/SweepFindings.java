package otasim.report.html;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import otasim.report.chart.CutMap;
import otasim.report.chart.CutMapChart;
import otasim.report.html.Findings.Tile;
import otasim.report.markup.DataTable;
import otasim.report.markup.Markup;
import otasim.report.markup.Markup.Element;
import otasim.report.text.SweepText;
import otasim.sim.sweep.CutClass;
import otasim.sim.sweep.SweepResult;
import otasim.sim.sweep.SweepRun;
import otasim.sim.text.Figures;

/** A sweep, as a report tells it. */
public final class SweepFindings {

    /** How a reader repeats a run: by a command, and in the console by a link too. */
    public record Replays(Function<SweepRun, String> command, Function<SweepRun, Optional<String>> link) {
        public static Replays by(Function<SweepRun, String> command) {
            return new Replays(command, run -> Optional.empty());
        }
    }

    private SweepFindings() {}

    /** {@code subject} names what was updated, and over what. */
    public static Findings of(String subject, SweepResult result, CutMap map, Replays replays) {
        SweepResult.Tally total = result.total();
        List<Tile> tiles = List.of(
                new Tile("Runs", Figures.count(total.runs()), "with " + Figures.count(total.powerCuts(), "power cut")),
                new Tile("Unrecoverable", Figures.count(total.unrecoverable()), "never reached the new image"),
                new Tile("Corrupt boots", Figures.count(total.corruptBoots()), "started a mixed image"),
                new Tile(
                        "Worst delay",
                        Figures.seconds(total.worstExtraNanos()),
                        "on " + Figures.seconds(result.uncutNanos()) + " without a cut"));
        List<Element> sections = new ArrayList<>(List.of(map(map, replays.link()), tallies(result)));
        if (!result.isClean()) {
            Map<CutClass, SweepRun> firstOfKind = new EnumMap<>(CutClass.class);
            result.failures().forEach(run -> firstOfKind.putIfAbsent(run.cutClass(), run));
            sections.add(runs(
                    "Failures",
                    "The simplest of each kind, among the first "
                            + Figures.count(result.failures().size()) + ". --json and --junit list those all.",
                    List.copyOf(firstOfKind.values()),
                    replays));
        }
        result.worst()
                .ifPresent(run -> sections.add(
                        runs("The costliest single cut", "Among the runs that recovered.", List.of(run), replays)));
        return new Findings("Power-cut sweep of " + subject, result.headline(), tiles, sections);
    }

    public static Element map(CutMap map, Function<SweepRun, Optional<String>> replayLink) {
        return Findings.section(
                "Map of the cuts",
                "By kind, and by the time of the first cut. Each mark is the worst run of its stretch.",
                CutMapChart.of(map, replayLink));
    }

    private static Element tallies(SweepResult result) {
        DataTable table = new DataTable(
                "lrrrrr", "Power cut", "Runs", "Updated", "Unrecoverable", "Corrupt boots", "Worst delay");
        result.tallies().forEach((cutClass, tally) -> table.row(SweepText.cells(cutClass.label(), tally)));
        table.row(SweepText.cells("all", result.total()));
        return Findings.section(
                "In figures",
                "A run passes if it ends with the new image in flash, and never starts a mixed one.",
                table.markup());
    }

    private static Element runs(String heading, String explanation, List<SweepRun> runs, Replays replays) {
        DataTable table = new DataTable("llc", "Run", "Outcome", "Replay");
        for (SweepRun run : runs) {
            String name = run.cutClass().label()
                    + run.cuts().stream()
                            .findFirst()
                            .map(cut -> ", " + Figures.seconds(cut.atNanos()))
                            .orElse("");
            table.row(
                    Markup.linked(name, replays.link().apply(run)),
                    run.verdict().isUpdated()
                            ? "updated " + Figures.seconds(run.extraNanos()) + " later"
                            : run.verdict().detail(),
                    replays.command().apply(run));
        }
        return Findings.section(heading, explanation, table.markup()).with("class", "long");
    }
}
