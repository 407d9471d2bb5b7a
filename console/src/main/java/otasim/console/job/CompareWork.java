package otasim.console.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import otasim.report.MethodsReport;
import otasim.report.document.Document;
import otasim.sim.estimate.Estimator;
import otasim.sim.result.MethodsResult;
import otasim.sim.scenario.Scenario;

/** What {@code otasim estimate OLD NEW} does. */
public record CompareWork(UpdateForm form) implements Job.Work {
    @Override
    public Job.Result run(Job job) {
        Map<MethodsResult.Row, Optional<String>> links = new LinkedHashMap<>();
        Estimator.Estimated estimate = Estimator.of(form.vehicle(), new Estimator.Listener() {
            @Override
            public void show(String doing, long done, long total) {
                job.show(doing, done, total);
            }

            @Override
            public void onRow(MethodsResult.Row row, Scenario scenario) {
                links.put(
                        row,
                        Optional.of(job.link(
                                row.update().method() + "-"
                                        + row.update().staging().label(),
                                scenario,
                                List.of())));
                Document soFar = MethodsReport.soFar(List.copyOf(links.keySet()), links::get);
                job.showMeanwhile(() -> soFar);
            }
        });
        return new Job.Result(
                () -> MethodsReport.of((MethodsResult) estimate.result(), links::get),
                form.origin(form.command("estimate"), estimate.scenario()));
    }
}
