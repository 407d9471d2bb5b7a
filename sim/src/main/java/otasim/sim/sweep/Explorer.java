package otasim.sim.sweep;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import otasim.ecu.flash.FlashMemory;
import otasim.sim.rig.Cut;
import otasim.sim.rig.Rig;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.TimedSink;

/** Makes the runs of one thread. It is given cut points in order of time, and advances one uncut run past them all. */
final class Explorer {
    private final Scenario scenario;
    private final FlashMemory factoryFlash;
    private final Optional<Rejoin> rejoin;
    private final int depth;
    private final BiConsumer<CutPoint, Recovery> results;
    private final Rig uncut;

    /** The cuts of a run, and how it ended. */
    record Recovery(List<Cut> cuts, Ending ending) {}

    Explorer(
            Scenario scenario,
            FlashMemory factoryFlash,
            Optional<Rejoin> rejoin,
            int depth,
            BiConsumer<CutPoint, Recovery> results) {
        this.scenario = scenario;
        this.factoryFlash = factoryFlash;
        this.rejoin = rejoin;
        this.depth = depth;
        this.results = results;
        uncut = replay(List.of(), TimedSink.NONE);
    }

    void explore(CutPoint point) {
        explore(uncut, List.of(), point);
    }

    private void explore(Rig parent, List<Cut> earlier, CutPoint point) {
        Cut cut = point.cut();
        List<Cut> cuts = Stream.concat(earlier.stream(), Stream.of(cut)).toList();
        parent.runUntil(cut.atNanos());
        Ending ending = canFork(cut) && rejoin.isPresent()
                ? rejoin.get().follow(parent, cut.tear())
                : Ending.of(branch(parent, cuts, TimedSink.NONE));
        results.accept(point, new Recovery(cuts, ending));
        if (cuts.size() == depth || !point.representative() || !ending.verdict().isUpdated()) {
            return;
        }
        Scout scout = new Scout();
        Rig scouted = branch(parent, cuts, scout);
        while (!scout.hasRecovered() && scouted.step()) {}
        Rig recovering = branch(parent, cuts, TimedSink.NONE);
        for (CutPoint next : scout.points(scouted.nowNanos())) {
            if (next.representative()) {
                explore(recovering, cuts, new CutPoint(CutClass.DURING_RECOVERY, next.cut(), true));
            }
        }
    }

    /** The run just after the last of these cuts. The listener hears only what follows it. */
    private Rig branch(Rig parent, List<Cut> cuts, TimedSink listener) {
        Cut last = cuts.get(cuts.size() - 1);
        if (canFork(last)) {
            return parent.forkWithCut(last.tear(), listener);
        }
        return replay(cuts, (nanos, event) -> {
            if (nanos > last.atNanos()) {
                listener.on(nanos, event);
            }
        });
    }

    /** A side that keeps its power keeps its state, and so does a bus with background traffic or random faults. */
    private boolean canFork(Cut cut) {
        return cut.target() == Cut.Target.BOTH && scenario.setup().link().bus().isTimeInvariant();
    }

    private Rig replay(List<Cut> cuts, TimedSink listener) {
        Rig rig = Rig.start(scenario, factoryFlash.fork(), listener);
        cuts.forEach(rig::cut);
        return rig;
    }
}
