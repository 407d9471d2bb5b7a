package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;

/** An estimate, held against a limit on its time. An update that fails early is not thereby within it. */
public record BudgetResult(@JsonUnwrapped Estimate estimate, long budgetNanos, boolean withinBudget) implements Result {
    public static BudgetResult of(Estimate estimate, long budgetNanos) {
        return new BudgetResult(estimate, budgetNanos, estimate.succeeded() && estimate.totalNanos() <= budgetNanos);
    }

    public boolean onlyWorstCaseExceeds() {
        return withinBudget && estimate.worstCaseNanos() > budgetNanos;
    }

    @Override
    public boolean succeeded() {
        return withinBudget;
    }
}
