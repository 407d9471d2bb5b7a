package otasim.sim.recording;

/** Something that makes a recording less than complete and tidy. The message is a sentence for the user, and quotes no payload. */
public record Finding(Kind kind, String message) {
    /** Those up to {@code NO_RUN} concern a file, and the others a run. */
    public enum Kind {
        /** The file ends in the middle of a record, or cannot be read beyond some point. */
        CUT_OFF,
        UNREADABLE_RECORDS,
        /** Records of a bus or a link type that is not read. */
        FOREIGN_RECORDS,
        /** The logger itself says that it dropped frames. */
        LOGGER_OVERRUN,
        CLOCK_STEPS_BACK,
        NO_RUN,
        NO_BEGINNING,
        NO_END,
        LOST_FRAMES,
        /** The ECU refused an erase or a part of a download. */
        REFUSED,
        REPEATED_BLOCKS,
        LAST_REQUEST_UNANSWERED,
        BLOCKS_LONGER_THAN_GRANTED,
        FLOW_CONTROL_IGNORED,
        /** Short waits cannot be measured one by one, but their sums hold. */
        COARSE_TIMESTAMPS,
        /** The download follows an older protocol, so its content is not known. */
        NOT_ISO_14229
    }
}
