package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import otasim.sim.fault.Cut;

/**
 * The update of a vehicle of one, with what a person wants beside it.
 *
 * @param fullReflashNanos the same ECU and link with a full image and no faults, simulated too
 * @param missedCuts those that came after the run had ended
 */
public record SimulationResult(
        @JsonUnwrapped EcuResult update,
        long fullReflashNanos,
        List<CutStory> cuts,
        @JsonIgnore List<Cut> missedCuts) implements Result {
    @Override
    public boolean succeeded() {
        return update.verdict().isUpdated();
    }
}
