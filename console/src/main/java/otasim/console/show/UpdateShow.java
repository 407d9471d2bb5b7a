package otasim.console.show;

import java.util.List;
import otasim.console.scene.PackageCard;
import otasim.console.scene.Recorder;
import otasim.console.scene.Recording;
import otasim.sim.fault.Cut;
import otasim.sim.scenario.VehicleScenario;

/** A vehicle's update, whose patches the gateway simply has. */
public record UpdateShow(VehicleScenario vehicle, Opening opening) implements Show {
    @Override
    public Recording play(List<Cut> cuts) {
        return Recorder.record(
                vehicle,
                PackageCard.of(vehicle.simulated().stream()
                        .map(part -> part.scenario().patch())
                        .toList()),
                cuts);
    }
}
