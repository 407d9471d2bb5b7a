package otasim.sim.rig;

import java.util.List;
import otasim.delta.method.Method;

/**
 * A run with what a person wants beside it.
 *
 * @param missedCuts those that came after the run had ended
 * @param fullReflashNanos the same ECU and link with a full image and no faults, simulated too
 */
public record SimulationStory(
        SimulationResult result, List<CutStory> cuts, List<Cut> missedCuts, long fullReflashNanos) {
    public static SimulationStory run(Scenario scenario, FaultPlan faults, TimedSink listener) {
        CutNarrator narrator = new CutNarrator(scenario);
        SimulationResult result = Simulation.run(scenario, faults, narrator.and(listener));
        Scenario full = Scenario.of(
                scenario.setup().withoutFrameFaults(), Method.FULL, scenario.oldImage(), scenario.newImage());
        return new SimulationStory(
                result,
                narrator.stories(faults, result),
                faults.cuts().subList(result.powerCuts(), faults.cuts().size()),
                Simulation.run(full).time().total());
    }
}
