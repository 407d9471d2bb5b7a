package otasim.sim.result;

import static otasim.sim.text.Figures.toSeconds;

import otasim.sim.estimate.Formula;
import otasim.sim.estimate.FormulaEstimate;

/** The formula form of {@code estimate}: the delta if sizes for one were given, else the full image. */
public record FormulaJson(
        String basis,
        String ecu,
        String link,
        long imageBytes,
        long patchBytes,
        Times timeS,
        double worstCaseS,
        double fullReflashS) {
    /** Seconds. {@code flash} is erase plus program. */
    public record Times(
            double total,
            double request,
            double response,
            double gap,
            double decode,
            double erase,
            double program,
            double flash) {
        static Times of(Formula time) {
            return new Times(
                    toSeconds(time.total()),
                    toSeconds(time.request()),
                    toSeconds(time.response()),
                    toSeconds(time.gap()),
                    toSeconds(time.decode()),
                    toSeconds(time.erase()),
                    toSeconds(time.program()),
                    toSeconds(time.flash()));
        }
    }

    public static FormulaJson of(FormulaEstimate estimate) {
        FormulaEstimate.Row row = estimate.chosen();
        return new FormulaJson(
                "formula",
                estimate.setup().ecu().name(),
                estimate.setup().link().name(),
                estimate.imageBytes(),
                row.sentBytes(),
                Times.of(row.typical()),
                toSeconds(row.worstCase().total()),
                toSeconds(estimate.full().typical().total()));
    }
}
