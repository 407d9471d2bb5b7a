package otasim.console.show;

import java.util.List;
import otasim.console.scene.Finale;
import otasim.console.scene.PackageCard;
import otasim.console.scene.Participant;
import otasim.console.scene.Recorder;
import otasim.console.scene.Recording;
import otasim.sim.rig.Cut;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.SimulationResult;

/** One ECU's update. */
public record UpdateShow(Scenario scenario, PackageCard parcel, Opening opening) implements Show {
    private static final String ECU_ID = "ECU";

    public static UpdateShow of(Scenario scenario, Opening opening) {
        return new UpdateShow(scenario, PackageCard.of(List.of(scenario.patch())), opening);
    }

    @Override
    public Recording play(List<Cut> cuts) {
        Recorder recorder = new Recorder(List.of(participant(scenario)));
        SimulationResult result = Simulation.run(scenario, FaultPlan.ofCuts(cuts), recorder.sinkFor(0));
        long nanos = result.time().total();
        boolean hasCost = result.powerCuts() > 0 && result.verdict().isUpdated();
        return recorder.finish(
                parcel,
                new Finale(
                        nanos,
                        List.of(result.verdict()),
                        hasCost ? Simulation.run(scenario).time().total() : nanos));
    }

    static Participant participant(Scenario scenario) {
        return new Participant(ECU_ID, scenario, scenario.setup().link().idsFor(0));
    }
}
