package otasim.console.show;

import java.util.List;
import otasim.console.scene.Recording;
import otasim.sim.fault.Cut;

/** A run that can be made again with any power cuts. Runs are deterministic, so all before a new cut stays as it was. */
public interface Show {
    /** How a show is first presented: with which cuts, from when, and how many times faster than life. */
    record Opening(List<Cut> cuts, long atNanos, double speed) {
        public static Opening atSpeed(double speed) {
            return new Opening(List.of(), 0, speed);
        }
    }

    Opening opening();

    Recording play(List<Cut> cuts);
}
