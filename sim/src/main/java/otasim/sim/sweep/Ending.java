package otasim.sim.sweep;

import otasim.sim.rig.TestRun;
import otasim.sim.rig.Verdict;

/** How and when a run ended. */
record Ending(Verdict verdict, long endNanos) {
    static Ending of(TestRun rig) {
        return new Ending(rig.runToEnd(), rig.nowNanos());
    }
}
