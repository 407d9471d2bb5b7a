package otasim.workbench.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.io.PrintWriter;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import otasim.sim.text.Figures;
import picocli.CommandLine.Option;

/** A limit on an estimate's time, which decides the exit status. */
final class BudgetOption {
    record BudgetedJson(@JsonUnwrapped Record estimate, double budgetS, boolean withinBudget) {}

    @Option(
            names = "--budget",
            paramLabel = "TIME",
            converter = Converters.Nanos.class,
            description = "Exit with status 1 if the update takes longer than this, such as 5min.")
    private @Nullable Long limitNanos;

    /** Prints an estimate with the budget's verdict on it, and returns whether it fits. */
    boolean print(
            Output output,
            Supplier<? extends Record> asJson,
            Consumer<PrintWriter> asText,
            long totalNanos,
            long worstCaseNanos) {
        if (limitNanos == null) {
            output.print(asJson, asText);
            return true;
        }
        long limit = limitNanos;
        boolean fits = totalNanos <= limit;
        String verdict = Figures.seconds(totalNanos) + (fits ? " is within" : " EXCEEDS") + " the budget of "
                + Figures.duration(limit) + (fits && worstCaseNanos > limit ? ", but the worst case is not." : ".");
        output.print(() -> new BudgetedJson(asJson.get(), Figures.toSeconds(limit), fits), asText.andThen(out -> {
            out.println();
            out.println(verdict);
        }));
        return fits;
    }
}
