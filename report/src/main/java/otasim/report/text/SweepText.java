package otasim.report.text;

import java.io.PrintWriter;
import java.util.function.Function;
import otasim.sim.sweep.SweepResult;
import otasim.sim.sweep.SweepRun;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/** A sweep, for a person. */
public final class SweepText {
    private static final int MAX_FAILURES_SHOWN = 5;

    private SweepText() {}

    public static void print(SweepResult result, Function<SweepRun, String> replay, PrintWriter out) {
        Table table = new Table("lrrrrr")
                .row("power cut", "runs", "updated", "unrecoverable", "corrupt boots", "worst delay");
        result.tallies().forEach((cutClass, tally) -> table.row(cells(cutClass.label(), tally)));
        table.row(cells("all", result.total()));
        out.println();
        table.print(out);
        out.println();
        out.println(result.headline());
        if (result.isClean()) {
            result.worst()
                    .ifPresent(run -> out.println("The costliest single cut: " + Quoted.visible(replay.apply(run))));
        }
        for (SweepRun failure : result.failures()
                .subList(0, Math.min(MAX_FAILURES_SHOWN, result.failures().size()))) {
            out.println();
            out.println("  " + failure.verdict().outcome().label().replace('_', ' ') + ": "
                    + failure.verdict().detail());
            out.println("  " + Quoted.visible(replay.apply(failure)));
        }
        if (result.failures().size() > MAX_FAILURES_SHOWN) {
            out.println();
            out.println("--json and --junit list up to " + Figures.count(SweepResult.MAX_FAILURES, "failure") + ".");
        }
    }

    /** One row of the table of results. */
    public static String[] cells(String label, SweepResult.Tally tally) {
        return new String[] {
            label,
            Figures.count(tally.runs()),
            Figures.count(tally.updated()),
            Figures.count(tally.unrecoverable()),
            Figures.count(tally.corruptBoots()),
            Figures.seconds(tally.worstExtraNanos())
        };
    }
}
