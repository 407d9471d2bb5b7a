package otasim.sim.result;

import java.util.NavigableSet;
import java.util.TreeSet;

/** When one ECU's frames, CPU and flash were busy during a run, and when a cut was made. Its size does not grow with the run. */
public record Timeline(Occupancy bus, Occupancy cpu, Occupancy flash, NavigableSet<Long> cutNanos) {
    public static Timeline empty() {
        return new Timeline(new Occupancy(), new Occupancy(), new Occupancy(), new TreeSet<>());
    }
}
