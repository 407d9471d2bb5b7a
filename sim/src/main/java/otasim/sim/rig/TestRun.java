package otasim.sim.rig;

/** A run of one ECU or of a whole car, which the caller advances and cuts as it likes. */
public interface TestRun {
    long nowNanos();

    /** Runs one task. False means that the run has ended. */
    boolean step();

    /** Runs up to the cut and makes it, unless the run ends first. */
    boolean cut(Cut cut);

    /** For a car, the worst of its ECUs' verdicts. */
    Verdict runToEnd();
}
