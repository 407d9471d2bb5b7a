package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Locale;

/** What an observer of the flash makes of a run. {@code reason} is empty when it went well. */
public record Verdict(
        Outcome outcome,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) String reason) {
    public static final Verdict UPDATED = new Verdict(Outcome.UPDATED, "");

    /** From best to worst. */
    public enum Outcome {
        /** The flash holds the new image in stable cells, and every later boot starts it. */
        UPDATED,
        /** The update did not happen, and the ECU still starts the old image. */
        FAILED,
        /** The gateway gave up on a faulty bus. The ECU starts nothing, but the same patch finishes on a sound one. */
        UNFINISHED,
        /** The update cannot be finished, and the ECU starts nothing. */
        UNRECOVERABLE,
        /** The ECU started an image that is neither the old one nor the new one. */
        CORRUPT_BOOT;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The same, saying which ECU of a car went wrong. */
    public Verdict concerning(String ecuId) {
        return isUpdated() ? this : new Verdict(outcome, ecuId + ": " + reason);
    }

    @JsonIgnore
    public boolean isUpdated() {
        return outcome == Outcome.UPDATED;
    }
}
