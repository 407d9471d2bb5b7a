package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Locale;
import java.util.Optional;

/**
 * What an observer of the flash makes of a run. An update that went well has no {@code rule} and no {@code reason}.
 *
 * @param rule the one that the run broke
 */
public record Verdict(
        Outcome outcome,
        Optional<Rule> rule,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) String reason) {
    public static final Verdict UPDATED = new Verdict(Outcome.UPDATED, Optional.empty(), "");

    /** From best to worst. */
    public enum Outcome {
        /** The flash holds the new image in stable cells, and every later boot starts it. */
        UPDATED,
        /** The new application, or another of its group, has failed, and every later boot starts the old image. */
        ROLLED_BACK,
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

    /** What every bootloader must keep to. Each is named for its breach. */
    public enum Rule {
        GAVE_UP("The gateway must be able to finish the update."),
        WRONG_IMAGE("The expected image must run in the end."),
        NO_IMAGE("The ECU must start an image in the end."),
        CORRUPT_BOOT("Only the old or the new image may ever start, whole and in stable cells."),
        NO_APPLICATION("With two banks, an application must start after every cut."),
        MIXED_GROUP("The ECUs of a group must end on the same release."),
        COUNTER_LOWERED("The release counter must never go down."),
        GUARDED_BYTES("Protected and preserved bytes must stay as they are."),
        FLASH_MISUSE("Only whole blocks may be erased, and only whole, erased units programmed."),
        HALT("The bootloader may halt only after a brown-out."),
        CRASH("A boot must end in an application, a reset or a halt."),
        HANG("The bootloader must keep making progress."),
        ENDLESS_RESETS("Resets must come to an end."),
        OUTPUT_FLOOD("A boot's output must stay within its limit."),
        PROTOCOL("The program must keep to the port's protocol."),
        NONDETERMINISM("The same flash and frames must always lead to the same calls.");

        private final String sentence;

        Rule(String sentence) {
            this.sentence = sentence;
        }

        public String sentence() {
            return sentence;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Verdict(Outcome outcome, Rule rule, String reason) {
        this(outcome, Optional.of(rule), reason);
    }

    /** The same, saying which ECU of a car went wrong. */
    public Verdict concerning(String ecuId) {
        return isUpdated() ? this : new Verdict(outcome, rule, ecuId + ": " + reason);
    }

    /** Whether it broke no rule: it was updated, or it was rolled back or left alone where that had to be. */
    @JsonIgnore
    public boolean isAsExpected() {
        return rule.isEmpty();
    }

    @JsonIgnore
    public boolean isUpdated() {
        return outcome == Outcome.UPDATED;
    }
}
