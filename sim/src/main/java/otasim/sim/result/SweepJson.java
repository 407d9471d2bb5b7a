package otasim.sim.result;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import otasim.sim.sweep.CutClass;
import otasim.sim.sweep.SweepResult;
import otasim.sim.sweep.SweepRun;
import otasim.sim.text.Figures;

/**
 * The output of {@code sweep}.
 *
 * @param cuts how many runs were judged; a run of a deeper sweep or a storm has several {@code powerCuts}
 * @param failuresNotListed those beyond the limit of the list
 */
public record SweepJson(
        long cuts,
        long updated,
        long unrecoverable,
        long corruptBoots,
        double worstExtraS,
        long powerCuts,
        double uncutS,
        Optional<String> worstReplay,
        List<Kind> kinds,
        List<Failure> failures,
        long failuresNotListed) {
    /** The runs of one kind. */
    public record Kind(
            String kind, long cuts, long updated, long unrecoverable, long corruptBoots, double worstExtraS) {
        static Kind of(CutClass cutClass, SweepResult.Tally tally) {
            return new Kind(
                    cutClass.name().toLowerCase(Locale.ROOT),
                    tally.runs(),
                    tally.updated(),
                    tally.unrecoverable(),
                    tally.corruptBoots(),
                    Figures.toSeconds(tally.worstExtraNanos()));
        }
    }

    /** A run that did not end with the new image. */
    public record Failure(String outcome, String reason, String replay) {}

    public static SweepJson of(SweepResult result, Function<SweepRun, String> replay) {
        SweepResult.Tally total = result.total();
        return new SweepJson(
                total.runs(),
                total.updated(),
                total.unrecoverable(),
                total.corruptBoots(),
                Figures.toSeconds(total.worstExtraNanos()),
                total.powerCuts(),
                Figures.toSeconds(result.uncutNanos()),
                result.worst().map(replay),
                result.tallies().entrySet().stream()
                        .map(entry -> Kind.of(entry.getKey(), entry.getValue()))
                        .toList(),
                result.failures().stream()
                        .map(run -> new Failure(
                                run.verdict().outcome().label(), run.verdict().detail(), replay.apply(run)))
                        .toList(),
                total.failed() - result.failures().size());
    }
}
