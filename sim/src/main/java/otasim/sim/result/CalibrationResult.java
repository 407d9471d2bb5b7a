package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/**
 * How well calibrated profiles reproduce their recordings. The first three figures are those of the most complete one.
 *
 * @param assumptions what the recordings cannot tell
 */
public record CalibrationResult(
        long bytes,
        @JsonProperty("measured_s") PhaseTimes measured,
        @JsonProperty("predicted_s") PhaseTimes predicted,
        List<Run> recordings,
        List<String> assumptions)
        implements Result {

    /** One recording's run. */
    public record Run(
            String name,
            long bytes,
            @JsonProperty("measured_s") PhaseTimes measured,
            @JsonProperty("predicted_s") PhaseTimes predicted,
            List<String> notes) {}

    @Override
    public boolean succeeded() {
        return true;
    }
}
