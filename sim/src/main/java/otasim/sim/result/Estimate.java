package otasim.sim.result;

/** A result that says how long an update takes, and so can be held against a budget. */
public sealed interface Estimate extends Result permits MethodsResult, FormulaResult, VehicleResult, WhatIfResult {
    long totalNanos();

    /** With every flash operation at its slowest. */
    long worstCaseNanos();
}
