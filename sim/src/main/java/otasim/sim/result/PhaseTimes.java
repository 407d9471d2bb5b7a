package otasim.sim.result;

import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import otasim.sim.recording.Phase;

/** The time of a programming run. The four phases add up to the total. */
public record PhaseTimes(long total, long preamble, long erase, long transfer, long finish) implements Json.Times {
    public static PhaseTimes of(ToLongFunction<Phase> nanos) {
        return new PhaseTimes(
                Stream.of(Phase.values()).mapToLong(nanos).sum(),
                nanos.applyAsLong(Phase.PREAMBLE),
                nanos.applyAsLong(Phase.ERASE),
                nanos.applyAsLong(Phase.TRANSFER),
                nanos.applyAsLong(Phase.FINISH));
    }
}
