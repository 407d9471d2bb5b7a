package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import otasim.sim.estimate.Bottleneck;
import otasim.sim.estimate.Comparison;
import otasim.sim.estimate.Estimate;
import otasim.sim.text.Figures;

/** The output of {@code estimate OLD NEW}. */
public record EstimateJson(
        String fastest, String bottleneck, List<Row> methods, List<Refusal> refused, List<Change> advice) {
    /** One method with one staging. */
    public record Row(@JsonUnwrapped SimulationJson simulation, double worstCaseS) {}

    /** One that the ECU cannot take. */
    public record Refusal(String method, String staging, String reason) {}

    /** The fastest method's time after one change. */
    public record Change(String change, double totalS) {}

    public static EstimateJson of(Estimate estimate) {
        Comparison comparison = estimate.comparison();
        return new EstimateJson(
                estimate.best().method().label(),
                Bottleneck.of(estimate.best().result().time()).label(),
                comparison.rows().stream()
                        .map(row -> new Row(SimulationJson.of(row.result()), Figures.toSeconds(row.worstCaseNanos())))
                        .toList(),
                comparison.refusals().stream()
                        .map(refusal -> new Refusal(
                                refusal.method().label(), refusal.staging().label(), refusal.reason()))
                        .toList(),
                estimate.advice().stream()
                        .map(advice -> new Change(advice.change(), Figures.toSeconds(advice.totalNanos())))
                        .toList());
    }
}
