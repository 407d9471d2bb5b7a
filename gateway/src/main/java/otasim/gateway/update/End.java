package otasim.gateway.update;

import otasim.link.uds.Fault;

/** How an attempt ended. */
sealed interface End {
    /** The ECU runs the new image: by its own word after a patch, and by the sequence's end after a plain image. */
    record Running() implements End {}

    /** The ECU has been reset; the next attempt will see what it runs. */
    record Reset() implements End {}

    /** The ECU fell silent, or lost its session as it does in a power cut. */
    record Interrupted(String reason, boolean ecuAnswered) implements End {}

    /**
     * The ECU turned the update down.
     *
     * @param maxInARow after so many, asking again would do harm or cannot help
     */
    record Refused(String reason, Fault fault, int maxInARow) implements End {
        static final int NO_LIMIT = Integer.MAX_VALUE;

        Refused(String reason, Fault fault) {
            this(reason, fault, NO_LIMIT);
        }
    }
}
