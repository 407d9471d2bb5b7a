package otasim.sim.parallel;

/** Hears how far some long work has come, from any of its threads. An exception from it stops the work. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (doing, done, total) -> {};

    /** {@code doing} is a few words of our own, such as "making the patches". */
    void show(String doing, long done, long total);
}
