package otasim.sim.sweep;

import otasim.sim.parallel.Progress;
import otasim.sim.result.CutMap;
import otasim.sim.result.SweepRun;

/** Follows a sweep. It is called from all of the sweep's threads; an exception from it stops the sweep. */
@FunctionalInterface
public interface SweepListener extends Progress {
    SweepListener NONE = (doing, done, total) -> {};

    /** The map fills as the sweep goes on. */
    default void onStart(CutMap map) {}

    default void onRun(SweepRun run) {}
}
