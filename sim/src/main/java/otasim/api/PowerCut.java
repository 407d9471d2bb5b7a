package otasim.api;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.sim.fault.Cut;

/** A power cut at a simulated time since the update began. Immutable. */
public final class PowerCut {
    private final Cut cut;

    PowerCut(Cut cut) {
        this.cut = cut;
    }

    /** The ECU alone loses power, and an interrupted flash operation is left partly done. */
    public static PowerCut at(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("a cut cannot come before the update. Give a time of zero or more");
        }
        return new PowerCut(Cut.at(time.toNanos()));
    }

    /** Takes what {@code --cut-at} does, such as {@code 3.2s:weak:both}. */
    public static PowerCut parse(String text) {
        try {
            return new PowerCut(Cut.parse(text));
        } catch (InvalidInputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    public Duration time() {
        return Duration.ofNanos(cut.atNanos());
    }

    Cut cut() {
        return cut;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PowerCut that && cut.equals(that.cut);
    }

    @Override
    public int hashCode() {
        return cut.hashCode();
    }

    /** The text that {@link #parse} and {@code --cut-at} read. */
    @Override
    public String toString() {
        return cut.argument();
    }
}
