package otasim.report;

import otasim.sim.result.Confidence;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/** How far a time can be trusted, in words. */
final class ConfidenceText {
    private ConfidenceText() {}

    static String of(Confidence confidence) {
        return "Expect " + range(confidence) + ". Of this time, " + percent(confidence.measuredShare())
                + " rests on measured values, "
                + percent(confidence.citedShare()) + " on cited or given ones, and "
                + percent(confidence.assumedShare()) + " on assumptions."
                + confidence
                        .mainAssumption()
                        .map(main -> " The one that matters most is '"
                                + Quoted.visible(main.key() + (main.value().isEmpty() ? "" : ": " + main.value()))
                                + "' in " + Quoted.visible(main.profile()) + ", with " + percent(main.share()) + ".")
                        .orElse("");
    }

    static String range(Confidence confidence) {
        return Figures.seconds(confidence.lowNanos()) + " to " + Figures.seconds(confidence.highNanos());
    }

    private static String percent(double share) {
        return Math.round(100 * share) + " %";
    }
}
