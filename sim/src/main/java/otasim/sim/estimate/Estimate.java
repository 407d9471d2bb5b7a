package otasim.sim.estimate;

import java.util.List;
import java.util.function.Consumer;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.sim.rig.Setup;

/**
 * Every way to make an update, and what would shorten the best one.
 *
 * @param best the fastest with the staging that was asked for
 */
public record Estimate(Setup setup, Comparison comparison, Comparison.Row best, List<Advice> advice) {
    public static Estimate of(Setup setup, PlacedImage oldImage, PlacedImage newImage, Consumer<Method> onMethod) {
        Comparison comparison = Comparison.of(setup, oldImage, newImage, onMethod);
        Comparison.Row best = comparison.fastest(setup.mode().staging());
        return new Estimate(setup, comparison, best, Advice.of(best.result()));
    }
}
