package otasim.report.html;

import java.util.List;
import otasim.report.chart.TimeBars;
import otasim.report.chart.TimeBars.Part;
import otasim.report.chart.TimeBars.Use;
import otasim.report.markup.DataTable;
import otasim.report.text.EstimateText;
import otasim.sim.estimate.Formula;
import otasim.sim.estimate.FormulaEstimate;
import otasim.sim.text.Figures;

/** An estimate by the closed formula, as a report tells it. */
public final class FormulaFindings {
    private FormulaFindings() {}

    public static Findings of(FormulaEstimate estimate) {
        List<FormulaEstimate.Row> rows = estimate.rows();
        DataTable table = new DataTable(
                "lrrrrrrr", "Update", "Bytes sent", "Requests", "Responses", "Decode", "Flash", "Total", "Worst case");
        rows.forEach(row -> table.row(EstimateText.cells(row)));
        FormulaEstimate.Row chosen = estimate.chosen();
        return new Findings(
                "Estimate for " + estimate.setup().ecu().name() + " over "
                        + estimate.setup().link().name(),
                "By the published formula, not simulated: a " + chosen.label() + " update takes "
                        + Figures.duration(chosen.typical().total()) + ".",
                List.of(
                        new Findings.Tile(
                                "Update time", Figures.seconds(chosen.typical().total()), "typical flash times"),
                        new Findings.Tile(
                                "Worst case", Figures.seconds(chosen.worstCase().total()), "slowest flash times"),
                        new Findings.Tile(
                                "Sent",
                                Figures.bytes(chosen.sentBytes()),
                                Figures.percent(chosen.sentBytes(), estimate.imageBytes()) + " of the image")),
                List.of(Findings.section(
                        "Where the time goes",
                        "In the formula, bus, decoding and flash take turns. It leaves out staging, checks and"
                                + " overlap.",
                        TimeBars.of(rows.stream().map(FormulaFindings::bar).toList()),
                        table.markup())));
    }

    static List<List<Part>> busAndEcu(Formula time) {
        return List.of(
                List.of(new Part(Use.REQUEST, time.request() + time.gap()), new Part(Use.RESPONSE, time.response())),
                List.of(
                        new Part(Use.ERASE, time.erase()),
                        new Part(Use.PROGRAM, time.program()),
                        new Part(Use.DECODE, time.decode())));
    }

    private static TimeBars.Bar bar(FormulaEstimate.Row row) {
        List<Part> inTurn =
                busAndEcu(row.typical()).stream().flatMap(List::stream).toList();
        return new TimeBars.Bar(row.label(), 0, row.typical().total(), List.of(inTurn));
    }
}
