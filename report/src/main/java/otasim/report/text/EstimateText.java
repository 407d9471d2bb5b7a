package otasim.report.text;

import java.io.PrintWriter;
import otasim.sim.estimate.Bottleneck;
import otasim.sim.estimate.Comparison;
import otasim.sim.estimate.Estimate;
import otasim.sim.estimate.Formula;
import otasim.sim.estimate.FormulaEstimate;
import otasim.sim.rig.SimulationResult;
import otasim.sim.rig.TimeSpent;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/** Estimates, for a person. */
public final class EstimateText {
    private EstimateText() {}

    public static void print(Estimate estimate, PrintWriter out) {
        SimulationResult best = estimate.best().result();
        TimeSpent time = best.time();
        out.println(Figures.bytes(best.readBack().length) + " into " + SimulationText.describe(estimate.setup())
                + "; each row is simulated.");
        out.println();
        table(estimate.comparison()).print(out);
        out.println("  Buffers come on top of the decoder's RAM, and RAM staging takes one erase block more.");
        for (Comparison.Refusal refusal : estimate.comparison().refusals()) {
            out.println("  Left out, " + refusal.method().label() + " with "
                    + refusal.staging().label() + " staging: " + refusal.reason() + ".");
        }
        out.println();
        out.println("Fastest with " + estimate.setup().mode().staging().label() + " staging: "
                + estimate.best().method().label() + ", " + Figures.duration(time.total())
                + ". With every flash operation at its slowest, "
                + Figures.duration(estimate.best().worstCaseNanos()) + ".");
        out.println("The bottleneck is the "
                + switch (Bottleneck.of(time)) {
                    case BUS -> "bus, which is busy for " + Figures.percent(time.transfer(), time.total());
                    case FLASH -> "flash, which is busy for " + Figures.percent(time.flash(), time.total());
                    case CPU ->
                        "CPU, which is busy for " + Figures.percent(time.decode() + time.verify(), time.total());
                }
                + " of the time.");
        if (!estimate.advice().isEmpty()) {
            out.println();
            out.println("What would help most, each change simulated alone:");
            Table advice = new Table("lrl");
            estimate.advice()
                    .forEach(item -> advice.row(
                            item.change(),
                            Figures.seconds(item.totalNanos()),
                            "saves " + Figures.percent(time.total() - item.totalNanos(), time.total())));
            advice.print(out);
        }
    }

    public static Table table(Comparison comparison) {
        Table table = new Table("llrrrrrrrl")
                .row(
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
        for (Comparison.Row row : comparison.rows()) {
            SimulationResult result = row.result();
            TimeSpent time = result.time();
            table.row(
                    row.method().label(),
                    row.stagesAnything() ? row.staging().label() : "none",
                    Figures.count(result.scenario().patch().bytes().length),
                    Figures.count(result.ram().decoderBytes()),
                    Figures.seconds(time.transfer()),
                    Figures.seconds(time.flash()),
                    Figures.seconds(time.decode()),
                    Figures.seconds(time.total()),
                    Figures.seconds(row.worstCaseNanos()),
                    Bottleneck.of(time).label());
        }
        return table;
    }

    /** One row of the formula's table. */
    public static String[] cells(FormulaEstimate.Row row) {
        Formula time = row.typical();
        return new String[] {
            row.label(),
            Figures.count(row.sentBytes()),
            Figures.seconds(time.request() + time.gap()),
            Figures.seconds(time.response()),
            Figures.seconds(time.decode()),
            Figures.seconds(time.flash()),
            Figures.seconds(time.total()),
            Figures.seconds(row.worstCase().total())
        };
    }

    public static void print(FormulaEstimate estimate, PrintWriter out) {
        out.println("By the published formula, not simulated: "
                + Quoted.visible(estimate.setup().ecu().name() + " over "
                        + estimate.setup().link().name()) + ".");
        out.println();
        Table table = new Table("lrrrrrrr")
                .row("", "bytes sent", "request", "response", "decode", "flash", "total", "worst case");
        estimate.rows().forEach(row -> table.row(cells(row)));
        table.print(out);
        out.println();
        out.println("The formula leaves out staging, checks and overlap. With two images, `otasim estimate OLD NEW`"
                + " simulates them.");
    }
}
