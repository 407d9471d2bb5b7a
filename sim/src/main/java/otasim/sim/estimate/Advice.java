package otasim.sim.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import otasim.delta.InvalidInputException;
import otasim.ecu.profile.CpuSpec;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.Timing;
import otasim.link.bus.BusSettings;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.SimulationResult;

/** One change to the setup, and the simulated time with it. */
public record Advice(String change, long totalNanos) {
    /** Tries each change alone, and lists those that help, the best first. */
    public static List<Advice> of(SimulationResult baseline) {
        Scenario scenario = baseline.scenario();
        Setup setup = scenario.setup();
        EcuProfile ecu = setup.ecu();
        BusSettings bus = setup.link().bus();
        List<Advice> advice = new ArrayList<>();
        BiConsumer<String, Supplier<Setup>> attempt = (change, changed) -> {
            try {
                SimulationResult result = Simulation.run(scenario.with(changed.get()));
                if (result.verdict().isUpdated()
                        && result.time().total() < baseline.time().total()) {
                    advice.add(new Advice(change, result.time().total()));
                }
            } catch (InvalidInputException | IllegalArgumentException e) {
                // A change that this ECU or bus cannot have is no advice.
            }
        };
        attempt.accept(
                "twice the bus bandwidth", () -> setup.withLink(setup.link().withBus(twiceAsFast(bus))));
        attempt.accept(
                "staging in RAM (--staging ram)",
                () -> setup.withMode(new PatchMode(Staging.RAM, setup.mode().overlap())));
        attempt.accept(
                "overlapping bus and ECU",
                () -> setup.withMode(new PatchMode(setup.mode().staging(), true)));
        attempt.accept(
                "flash twice as fast",
                () -> setup.withEcu(
                        ecu.withCodeFlash(ecu.codeFlash().withTimes(time -> Timing.fixed(time.typicalNanos() / 2)))));
        attempt.accept(
                "a CPU twice as fast",
                () -> setup.withEcu(ecu.withCpu(
                        new CpuSpec(2 * ecu.cpu().clockHz(), ecu.cpu().cycles()))));
        advice.sort(Comparator.comparingLong(Advice::totalNanos));
        return advice;
    }

    private static BusSettings twiceAsFast(BusSettings bus) {
        if (bus.share() <= 0.5) {
            return bus.withShare(2 * bus.share());
        }
        return bus.withDataBitRate(2 * bus.dataBitRate()).withBitRate(2 * bus.bitRate());
    }
}
