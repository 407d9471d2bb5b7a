package otasim.gateway.update;

/**
 * When an updater gives up. The counts start again whenever the ECU has finished another block.
 *
 * @param silenceSeconds how long it goes on asking an ECU that does not answer at all
 */
public record Retries(int interruptions, int refusals, int silenceSeconds) {
    /** A patch resumes, so an attempt costs little. */
    private static final Retries OF_PATCH = new Retries(1_000, 30, 60);

    /** Each attempt erases the ECU again, which wears a real one. */
    private static final Retries OF_LIVE_IMAGE = new Retries(10, 10, 60);

    /** A storm of power cuts needs many more. */
    private static final Retries OF_SIMULATED_IMAGE = new Retries(100, 10, 60);

    /** For a person at a bench, who wants to see the first refusal. */
    public static final Retries NONE = new Retries(0, 1, 5);

    static Retries of(UpdateJob job) {
        if (job.plain().isEmpty()) {
            return OF_PATCH;
        }
        return job.programming().isLive() ? OF_LIVE_IMAGE : OF_SIMULATED_IMAGE;
    }
}
