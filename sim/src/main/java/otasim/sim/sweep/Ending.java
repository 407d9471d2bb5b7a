package otasim.sim.sweep;

import java.util.List;
import otasim.sim.fault.Cut;
import otasim.sim.result.Verdict;
import otasim.sim.rig.Rig;

/** A run's cuts, and how and when it ended. */
record Ending(List<Cut> cuts, Verdict verdict, long endNanos) {
    static Ending of(List<Cut> cuts, Rig rig) {
        return new Ending(cuts, rig.runToEnd(), rig.nowNanos());
    }
}
