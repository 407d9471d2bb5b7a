package otasim.sim.rig;

import java.util.Optional;
import otasim.gateway.update.UpdateJob;
import otasim.gateway.update.UpdateResult;

/** What answers the gateway at one ECU's ids. */
interface Device {
    /**
     * What became of it.
     *
     * @param running empty without firmware
     */
    record Finding(Verdict verdict, Optional<BenchEcu.Running> running) {}

    UpdateJob job();

    /** Its own work for each byte that it rewrites, roughly. */
    double nanosPerByte();

    void cut(Cut cut);

    Finding judge(UpdateResult result);

    Optional<SimulationResult> details(Verdict verdict, long totalNanos);
}
