package otasim.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import otasim.bench.MarkdownTable.Column;
import otasim.delta.method.Method;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.result.SweepResult;
import otasim.sim.result.Tally;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.sweep.Sweep;
import otasim.sim.sweep.SweepListener;
import otasim.sim.sweep.SweepPlan;
import otasim.sim.text.Figures;

/** A full power-loss sweep of each pair, with both stagings: how many runs, and what each costs the host. */
public final class Sweeps {
    private record Row(String name, int imageBytes, Tally tally, long wallNanos) {}

    private Sweeps() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length == 0) {
            System.err.println("usage: Sweeps CORPUS [PAIR...]");
            System.exit(2);
        }
        List<String> chosen = List.of(arguments).subList(1, arguments.length);
        Map<Staging, List<Row>> rows = new EnumMap<>(Staging.class);
        for (FirmwarePair pair : FirmwarePair.named(Path.of(arguments[0]), chosen)) {
            System.err.println(pair.name());
            Scenario scenario = pair.scenario(Method.TUNED);
            for (Staging staging : Staging.values()) {
                rows.computeIfAbsent(staging, key -> new ArrayList<>())
                        .add(sweep(
                                pair.name(), scenario.with(scenario.setup().withMode(new PatchMode(staging, true)))));
            }
        }
        rows.forEach((staging, swept) -> {
            System.out.println(staging.label() + " staging; all "
                    + Figures.count(
                            swept.stream().mapToLong(row -> row.tally().runs()).sum(), "run") + " updated\n");
            MarkdownTable.print(
                    "pair",
                    swept,
                    Row::name,
                    List.of(
                            new Column<>("image bytes", "%,.0f", Row::imageBytes),
                            new Column<>("runs", "%,.0f", row -> row.tally().runs()),
                            new Column<>(
                                    "worst delay, s",
                                    "%.2f",
                                    row -> Figures.toSeconds(row.tally().worstExtraNanos())),
                            new Column<>("host s", "%.1f", row -> Figures.toSeconds(row.wallNanos())),
                            new Column<>(
                                    "host ms a run",
                                    "%.2f",
                                    row -> row.wallNanos() / 1e6 / row.tally().runs())));
        });
    }

    private static Row sweep(String name, Scenario scenario) {
        long startNanos = System.nanoTime();
        SweepResult result =
                Sweep.run(VehicleScenario.ofOne(scenario), SweepPlan.of(1, 0), List.of(), SweepListener.NONE);
        if (!result.succeeded()) {
            throw new IllegalStateException(
                    name + " does not sweep clean: " + result.failures().get(0));
        }
        return new Row(name, scenario.newImage().flat().length, result.total(), System.nanoTime() - startNanos);
    }
}
