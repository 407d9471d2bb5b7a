package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import otasim.sim.rig.Cut;
import otasim.sim.rig.CutStory;
import otasim.sim.rig.SimulationStory;
import otasim.sim.text.Figures;

/** The output of {@code simulate}. */
public record SimulationStoryJson(@JsonUnwrapped SimulationJson simulation, double fullReflashS, List<PowerCut> cuts) {
    /** A cut that happened. */
    public record PowerCut(
            double atS,
            String target,
            String tear,
            String interrupted,
            Optional<String> bootFound,
            Optional<String> gatewayDid,
            Optional<Double> costS) {
        static PowerCut of(CutStory story) {
            Cut cut = story.cut();
            return new PowerCut(
                    Figures.toSeconds(cut.atNanos()),
                    cut.target().label(),
                    cut.tear().label(),
                    story.interrupted(),
                    story.bootFound(),
                    story.gatewayDid(),
                    story.costNanos().stream().mapToObj(Figures::toSeconds).findFirst());
        }
    }

    public static SimulationStoryJson of(SimulationStory story) {
        return new SimulationStoryJson(
                SimulationJson.of(story.result()),
                Figures.toSeconds(story.fullReflashNanos()),
                story.cuts().stream().map(PowerCut::of).toList());
    }
}
