package otasim.console.show;

import java.util.List;
import otasim.console.scene.PackageCard;
import otasim.console.scene.Recorder;
import otasim.console.scene.Recording;
import otasim.console.scene.RunEnd;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.VehicleEcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.rig.RigListener;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;

/** A vehicle's update. Its ECUs share one bus and all have firmware; a cut strikes them all, as a dip of the supply does. */
public record UpdateShow(VehicleScenario vehicle, PackageCard parcel, Opening opening) implements Show {
    public UpdateShow(Scenario scenario, PackageCard parcel, Opening opening) {
        this(VehicleScenario.ofOne(scenario), parcel, opening);
    }

    public static UpdateShow of(VehicleScenario vehicle, Opening opening) {
        return new UpdateShow(
                vehicle,
                PackageCard.of(vehicle.simulated().stream()
                        .map(part -> part.scenario().patch())
                        .toList()),
                opening);
    }

    @Override
    public Recording play(List<Cut> cuts) {
        Recorder recorder = new Recorder(vehicle.simulated());
        VehicleResult run = Simulation.run(vehicle, FaultPlan.ofCuts(cuts), RigListener.ofEcus(recorder::sinkFor));
        boolean hasCost = run.powerCuts() > 0 && run.succeeded();
        return recorder.finish(
                run.ecus().stream().map(VehicleEcuResult::timeline).toList(),
                parcel,
                new RunEnd(
                        run.totalNanos(),
                        run.ecus().stream().map(VehicleEcuResult::verdict).toList(),
                        (hasCost ? Simulation.run(vehicle) : run).totalNanos()));
    }
}
