package otasim.console.show;

import java.util.List;
import otasim.console.scene.Finale;
import otasim.console.scene.PackageCard;
import otasim.console.scene.Participant;
import otasim.console.scene.Recorder;
import otasim.console.scene.Recording;
import otasim.gateway.schedule.Pacing;
import otasim.sim.rig.Cut;
import otasim.sim.rig.EcuRun;
import otasim.sim.rig.EcuScenario;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.TimedSink;
import otasim.sim.rig.VehicleListener;
import otasim.sim.rig.VehicleRun;
import otasim.sim.rig.VehicleScenario;

/** The update of several ECUs on one bus, all with real firmware. A cut strikes them all, as a dip of the car's supply does. */
record VehicleShow(VehicleScenario car, Pacing pacing, Opening opening) implements Show {
    @Override
    public Recording play(List<Cut> cuts) {
        List<Participant> participants = car.ecus().stream()
                .map(EcuScenario.Simulated.class::cast)
                .map(part -> new Participant(
                        part.ecu().id(), part.scenario(), part.ecu().ids()))
                .toList();
        List<String> ids = participants.stream().map(Participant::id).toList();
        Recorder recorder = new Recorder(participants);
        VehicleRun run = VehicleRun.of(car, pacing, FaultPlan.ofCuts(cuts), new VehicleListener() {
            @Override
            public TimedSink ecu(String id) {
                return recorder.sinkFor(ids.indexOf(id));
            }
        });
        return recorder.finish(
                PackageCard.of(participants.stream()
                        .map(each -> each.scenario().patch())
                        .toList()),
                new Finale(
                        run.totalNanos(),
                        run.ecus().stream().map(EcuRun::verdict).toList(),
                        run.cuts().isEmpty()
                                ? run.totalNanos()
                                : VehicleRun.of(car, pacing).totalNanos()));
    }
}
