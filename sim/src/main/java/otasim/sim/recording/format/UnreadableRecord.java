package otasim.sim.recording.format;

/** A line or record makes no sense. The message says why, and never quotes it: it may hold a key. */
final class UnreadableRecord extends RuntimeException {
    UnreadableRecord(String reason) {
        super(reason, null, false, false);
    }
}
