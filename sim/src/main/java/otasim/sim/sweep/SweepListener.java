package otasim.sim.sweep;

/** Follows a sweep. It is called from all of the sweep's threads; an exception from it stops the sweep. */
public interface SweepListener {
    SweepListener NONE = new SweepListener() {};

    default void onRun(SweepRun run) {}

    /** A step is a first cut with all that is paired with it, or a storm. */
    default void onProgress(int stepsDone, int steps) {}
}
