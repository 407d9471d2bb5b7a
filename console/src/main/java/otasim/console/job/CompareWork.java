package otasim.console.job;

import java.util.List;
import java.util.Optional;
import otasim.delta.method.Method;
import otasim.report.html.EstimateFindings;
import otasim.sim.estimate.Estimate;
import otasim.sim.rig.Setup;

/** What {@code otasim estimate OLD NEW} does. */
public record CompareWork(Order order) implements Job.Work {
    @Override
    public Job.Result run(Job job) {
        Setup setup = order.setup();
        List<Method> methods = List.of(Method.values());
        Estimate estimate = Estimate.of(
                setup,
                order.place(order.oldFile(), setup.ecu()),
                order.place(order.newFile(), setup.ecu()),
                method -> job.progress("Simulating " + method.label(), methods.indexOf(method), methods.size()));
        return new Job.Result(
                EstimateFindings.of(
                        estimate,
                        order.choice(),
                        row -> Optional.of(job.link(
                                row.method().label() + "-" + row.staging().label(),
                                row.result().scenario(),
                                List.of()))),
                order.origin(
                        order.command("estimate", List.of()),
                        estimate.best().result().scenario()));
    }
}
