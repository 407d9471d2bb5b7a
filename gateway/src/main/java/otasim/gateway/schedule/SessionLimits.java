package otasim.gateway.schedule;

import otasim.link.profile.LinkProfile;
import otasim.link.transport.TransportSettings;

/**
 * How long, and among how many, an ECU can be kept waiting without breaking a timeout of its link.
 *
 * @param silenceNanos between two requests: well within S3
 * @param pauseNanos between two frames of one request
 * @param maxSessions how many ECUs of one bus may be in their update at once
 */
record SessionLimits(long silenceNanos, long pauseNanos, int maxSessions) {
    /** With a session for every so many frames of silence, keeping them all alive takes about 3 % of the bus. */
    private static final int FRAMES_PER_SESSION = 64;

    private static final int MIN_SESSIONS = 2;
    private static final int MAX_SESSIONS = 64;

    /** However long S3 is: the updater gives up an ECU that it has not heard for a minute. */
    private static final long MAX_SILENCE_NANOS = 10_000_000_000L;

    static SessionLimits of(LinkProfile link) {
        long silenceNanos = Math.min(MAX_SILENCE_NANOS, link.s3Nanos() * 2 / 3);
        long pauseNanos = silenceNanos;
        long budgetNanos = silenceNanos;
        if (link.transport() instanceof TransportSettings.IsoTp isoTp) {
            TransportSettings.IsoTp.Timers timers = isoTp.timers();
            long frameNanos =
                    Math.min(timers.nAsNanos(), Math.min(timers.nBsNanos(), timers.nCrNanos())) - isoTp.stMinNanos();
            // Half of a frame's allowance may go to a pause, and a quarter to a few frames of every other session.
            pauseNanos = Math.min(silenceNanos, Math.max(0, frameNanos / 2 - 2 * link.fullFrameNanos()));
            budgetNanos = Math.min(silenceNanos, 4 * frameNanos);
        }
        long sessions = budgetNanos / (FRAMES_PER_SESSION * link.fullFrameNanos());
        return new SessionLimits(
                silenceNanos, pauseNanos, (int) Math.max(MIN_SESSIONS, Math.min(MAX_SESSIONS, sessions)));
    }
}
