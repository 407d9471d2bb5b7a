package otasim.report;

import java.util.stream.Collectors;
import otasim.report.document.Document;
import otasim.report.document.Table;
import otasim.sim.result.FlashResult;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/** The programming of a live ECU. */
public final class FlashReport {
    private static final int MAX_LISTED_RANGES = 4;

    private FlashReport() {}

    public static Document of(FlashResult result) {
        String time = Figures.duration(result.totalNanos());
        Table facts = new Table("ll")
                .row("File", Figures.bytes(result.bytes()) + ", read as " + result.format())
                .row("Sequence", result.sequence() + " over " + result.link());
        if (!result.ranges().isEmpty()) {
            facts.row(
                    "Addresses",
                    result.ranges().stream().limit(MAX_LISTED_RANGES).collect(Collectors.joining(", "))
                            + (result.ranges().size() > MAX_LISTED_RANGES ? " and more" : ""));
        }
        if (!result.skipped().isEmpty()) {
            facts.row("Skipped", String.join(", ", result.skipped()));
        }
        Document document = new Document("Flash")
                .add(
                        Document.Style.HEADLINE,
                        result.reason()
                                .map(reason -> "FAILED after " + time + ": " + Quoted.visible(reason) + ".")
                                .orElse("Flashed in " + time + "."))
                .section("The update", "What was sent.")
                .add(facts);
        return result.steps().isEmpty() ? document : SimulationReport.addSteps(result.steps(), document);
    }
}
