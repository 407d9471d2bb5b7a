package otasim.link.clock;

/** Runs tasks one at a time, in order of their time and then of their scheduling. */
public interface Scheduler {
    /** A task that has not run yet. */
    @FunctionalInterface
    interface Timer {
        Timer NONE = () -> {};

        /** Does nothing once the task has run. */
        void cancel();
    }

    long nowNanos();

    /** Runs the task once some work, such as a frame or an erase, is over. A live speed factor shortens the wait. */
    Timer schedule(long delayNanos, Runnable task);

    /** Runs the task when a peer has taken too long. No speed factor shortens this wait. */
    default Timer timeout(long delayNanos, Runnable task) {
        return schedule(delayNanos, task);
    }
}
