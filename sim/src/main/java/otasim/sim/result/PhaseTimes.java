package otasim.sim.result;

import otasim.sim.recording.Phase;
import otasim.sim.recording.Phases;

/** The time of a programming run. The four phases add up to the total. */
public record PhaseTimes(long total, long preamble, long erase, long transfer, long finish) implements Json.Times {
    public static PhaseTimes of(Phases phases) {
        return new PhaseTimes(
                phases.totalNanos(),
                phases.nanos(Phase.PREAMBLE),
                phases.nanos(Phase.ERASE),
                phases.nanos(Phase.TRANSFER),
                phases.nanos(Phase.FINISH));
    }
}
