package otasim.sim.result;

/** What a simulation, an estimate or a sweep found. It holds every figure; text, JSON, CSV and HTML only lay it out. */
public sealed interface Result permits Estimate, BudgetResult, SimulationResult, SweepResult {
    /** Decides the exit status. */
    boolean succeeded();
}
