package otasim.report;

import java.util.Optional;
import otasim.report.document.Document;
import otasim.sim.result.BudgetResult;
import otasim.sim.result.CalibrationResult;
import otasim.sim.result.FormulaResult;
import otasim.sim.result.MethodsResult;
import otasim.sim.result.RecordingResult;
import otasim.sim.result.Result;
import otasim.sim.result.SimulationResult;
import otasim.sim.result.SweepResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.result.WhatIfResult;
import otasim.sim.text.Figures;

/** The report on any result. */
public final class Reports {
    private Reports() {}

    public static Document of(Result result) {
        if (result instanceof BudgetResult budget) {
            Document report = of(budget.estimate());
            return budget.estimate().succeeded() ? report.answerFirst(verdict(budget)) : report;
        } else if (result instanceof SimulationResult simulation) {
            return SimulationReport.of(simulation);
        } else if (result instanceof CalibrationResult calibration) {
            return CalibrationReport.of(calibration);
        } else if (result instanceof MethodsResult methods) {
            return MethodsReport.of(methods, row -> Optional.empty());
        } else if (result instanceof FormulaResult formula) {
            return FormulaReport.of(formula);
        } else if (result instanceof VehicleResult vehicle) {
            return VehicleReport.of(vehicle);
        } else if (result instanceof WhatIfResult whatIf) {
            return WhatIfReport.of(whatIf);
        } else if (result instanceof RecordingResult recording) {
            return RecordingReport.of(recording);
        }
        return SweepReport.of((SweepResult) result, run -> Optional.empty());
    }

    private static String verdict(BudgetResult budget) {
        return Figures.seconds(budget.estimate().totalNanos()) + (budget.withinBudget() ? " is within" : " EXCEEDS")
                + " the budget of " + Figures.duration(budget.budgetNanos())
                + (budget.onlyWorstCaseExceeds() ? ", but the worst case is not." : ".");
    }
}
