package otasim.sim.rig;

import otasim.ecu.flash.FlashMemory;

/** Runs one update from start to end. The same inputs and seed give the same result. */
public final class Simulation {
    private Simulation() {}

    public static SimulationResult run(Scenario scenario) {
        return run(scenario, FaultPlan.NONE, TimedSink.NONE);
    }

    public static SimulationResult run(Scenario scenario, FaultPlan faults, TimedSink listener) {
        FlashMemory memory = Rig.factoryFlash(scenario);
        faults.failingBlocks().forEach(failing -> failing.applyTo(memory));
        Ledger ledger = new Ledger(scenario, scenario.setup().link().idsFor(0));
        Rig rig = Rig.start(scenario, memory, ledger.and(listener));
        faults.cuts().forEach(rig::cut);
        Verdict verdict = rig.runToEnd();
        return ledger.result(verdict, rig.nowNanos(), rig.readBack());
    }
}
