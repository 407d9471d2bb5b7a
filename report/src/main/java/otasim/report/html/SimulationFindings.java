package otasim.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import otasim.delta.patch.Patch;
import otasim.report.chart.BlockBytesChart;
import otasim.report.chart.TimeBars;
import otasim.report.chart.Timeline;
import otasim.report.chart.TimelineChart;
import otasim.report.html.Findings.Tile;
import otasim.report.markup.DataTable;
import otasim.report.markup.Markup.Element;
import otasim.report.text.SimulationText;
import otasim.sim.rig.CutStory;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.SimulationResult;
import otasim.sim.rig.SimulationStory;
import otasim.sim.rig.TimeSpent;
import otasim.sim.text.Figures;

/** One simulated update, as a report tells it. */
public final class SimulationFindings {
    static final String BARS_EXPLAINED =
            "The bus is above and the ECU below, since they can work at the same time. The upright line marks the"
                    + " total.";

    private static final int MAX_CUTS_LISTED = 200;

    private SimulationFindings() {}

    public static Findings of(SimulationStory story, Timeline timeline) {
        SimulationResult result = story.result();
        List<Element> sections = new ArrayList<>();
        sections.add(Findings.section(
                "Where the time goes",
                BARS_EXPLAINED,
                TimeBars.of(List.of(
                        TimeBars.Bar.of(result.scenario().patch().method().label(), result.time()))),
                times(result)));
        if (!story.cuts().isEmpty() || !story.missedCuts().isEmpty()) {
            sections.add(cuts(story));
        }
        sections.addAll(details(result, timeline));
        return new Findings(
                "Update of " + SimulationText.describe(result.scenario().setup()),
                SimulationText.headline(story),
                tiles(result),
                sections);
    }

    static List<Tile> tiles(SimulationResult result) {
        Scenario scenario = result.scenario();
        Patch patch = scenario.patch();
        int stagingBytes = scenario.stagingRamBytes();
        return List.of(
                new Tile(
                        result.verdict().isUpdated() ? "Update time" : "Failed after",
                        Figures.seconds(result.time().total()),
                        patch.method().label() + ", "
                                + scenario.setup().mode().staging().label() + " staging"),
                new Tile(
                        "Patch",
                        Figures.bytes(patch.bytes().length),
                        Figures.percent(patch.bytes().length, result.readBack().length) + " of the image"),
                new Tile(
                        "Blocks changed",
                        patch.blocks().size() + " of "
                                + patch.layout()
                                        .blocksFor(patch.header().newImage().bytes()),
                        Figures.count(result.wear().erases(), "erase") + " in all"),
                new Tile(
                        "RAM",
                        Figures.bytes((long) result.ram().decoderBytes()
                                + result.ram().bufferBytes()),
                        "of " + Figures.count(scenario.setup().ecu().ramBudgetBytes())
                                + (stagingBytes == 0 ? "" : ", and " + Figures.count(stagingBytes) + " for staging")));
    }

    static List<Element> details(SimulationResult result, Timeline timeline) {
        Patch patch = result.scenario().patch();
        String method = patch.method().label();
        return List.of(
                Findings.section(
                        "Timeline of " + method,
                        "How busy each part is from moment to moment."
                                + (result.powerCuts() > 0 ? " Dashed lines mark power cuts." : ""),
                        TimelineChart.of(timeline, result.time().total())),
                Findings.section(
                        "Patch bytes per block by " + method,
                        "A block without a column does not change. The header takes another "
                                + Figures.bytes(patch.preambleBytes()) + ".",
                        BlockBytesChart.of(patch)));
    }

    private static Element times(SimulationResult result) {
        TimeSpent time = result.time();
        return new DataTable(
                        "lrrrrrrrr",
                        "Part",
                        "Requests",
                        "Responses",
                        "Erase",
                        "Program",
                        "Journal",
                        "Decode",
                        "Verify",
                        "Boot")
                .row(Stream.concat(
                                Stream.of("Time"),
                                LongStream.of(
                                                time.request(),
                                                time.response(),
                                                time.erase(),
                                                time.program(),
                                                time.journal(),
                                                time.decode(),
                                                time.verify(),
                                                time.boot())
                                        .mapToObj(Figures::seconds))
                        .toArray(String[]::new))
                .row(
                        "Amount",
                        Figures.count(result.requestFrames(), "frame"),
                        Figures.count(result.responseFrames(), "frame"),
                        Figures.count(result.wear().erases(), "block"),
                        Figures.bytes(result.wear().programmedBytes()),
                        "",
                        "",
                        "",
                        "")
                .markup();
    }

    private static Element cuts(SimulationStory story) {
        DataTable table = new DataTable("rllllr", "At", "Who", "While", "Boot found", "The gateway", "Cost");
        for (CutStory cut : story.cuts().stream().limit(MAX_CUTS_LISTED).toList()) {
            table.row(
                    Figures.seconds(cut.cut().atNanos()),
                    cut.cut().target().label(),
                    cut.interrupted(),
                    cut.bootFound().orElse(""),
                    cut.gatewayDid().orElse(""),
                    cut.costNanos().isPresent()
                            ? Figures.seconds(cut.costNanos().getAsLong())
                            : "");
        }
        story.missedCuts().stream()
                .limit(MAX_CUTS_LISTED)
                .forEach(missed -> table.row(
                        Figures.seconds(missed.atNanos()),
                        missed.target().label(),
                        "not made: the run had ended",
                        "",
                        "",
                        ""));
        return Findings.section(
                        "Power cuts",
                        "What each cut interrupted, and how the update went on."
                                + (story.cuts().size() > MAX_CUTS_LISTED
                                        ? " Only the first " + MAX_CUTS_LISTED + " are listed."
                                        : ""),
                        table.markup())
                .with("class", "long");
    }
}
