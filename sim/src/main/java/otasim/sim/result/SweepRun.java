package otasim.sim.result;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import otasim.sim.fault.Cut;

/**
 * One run of a sweep. A simulation with these cuts repeats it exactly.
 *
 * @param extraNanos how much later it ended than the run without cuts
 * @param alone in a car's sweep, the ECU that this run took alone
 */
public record SweepRun(CutClass cutClass, List<Cut> cuts, Verdict verdict, long extraNanos, Optional<String> alone) {
    /** By their cuts, so that results do not depend on which thread was first. */
    public static final Comparator<SweepRun> ORDER = Comparator.<SweepRun>comparingInt(run -> run.cuts.size())
            .thenComparingLong(run -> run.cuts.isEmpty() ? 0 : run.cuts.get(0).atNanos())
            .thenComparing(run -> run.cuts.toString())
            .thenComparing(run -> run.alone.orElse(""));
}
