package otasim.sim.rig;

import otasim.delta.patch.RamUse;

/**
 * One run, summed up.
 *
 * @param readBack the bytes in flash where the new image belongs, whatever the verdict
 */
public record SimulationResult(
        Scenario scenario,
        Verdict verdict,
        TimeSpent time,
        long requestFrames,
        long responseFrames,
        Wear wear,
        RamUse ram,
        int powerCuts,
        byte[] readBack) {}
