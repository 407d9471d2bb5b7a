package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;

/**
 * A vehicle's estimate with each of several values of one setting. A budget judges the slowest.
 *
 * @param diffs how often an encoder ran
 * @param runs never empty
 */
public record WhatIfResult(
        String setting,
        int diffs,
        List<Run> runs,
        List<Refusal> refused,
        @JsonIgnore List<String> remarks) implements Estimate {
    /** The estimate with one value. */
    public record Run(String value, @JsonUnwrapped VehicleResult estimate) {}

    /** A value that some ECU cannot take. */
    public record Refusal(String value, String reason) {}

    @Override
    public long totalNanos() {
        return runs.stream().mapToLong(run -> run.estimate().totalNanos()).max().orElseThrow();
    }

    @Override
    public long worstCaseNanos() {
        return runs.stream()
                .mapToLong(run -> run.estimate().worstCaseNanos())
                .max()
                .orElseThrow();
    }

    @Override
    public boolean succeeded() {
        return runs.stream().allMatch(run -> run.estimate().succeeded());
    }
}
