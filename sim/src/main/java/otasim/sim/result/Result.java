package otasim.sim.result;

/** What a simulation, an estimate, a sweep or a search of a recording found. It holds every figure; text, JSON, CSV and HTML only lay it out. */
public sealed interface Result
        permits CalibrationResult, Estimate, BudgetResult, RecordingResult, SimulationResult, SweepResult {
    /** Decides the exit status. */
    boolean succeeded();
}
