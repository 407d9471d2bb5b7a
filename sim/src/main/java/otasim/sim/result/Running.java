package otasim.sim.result;

/** What an ECU's boot starts. */
public enum Running {
    NOTHING,
    OLD,
    NEW,
    CORRUPT
}
