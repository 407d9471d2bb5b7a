package otasim.sim.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import otasim.delta.InvalidInputException;
import otasim.delta.decode.PatchException;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.Patch;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.SimulationResult;

/**
 * One update by every method and staging, each simulated.
 *
 * @param rows by method, then staging; never empty
 */
public record Comparison(List<Row> rows, List<Refusal> refusals) {
    /** One method with one staging. {@code worstCaseNanos} has every flash operation at its slowest. */
    public record Row(SimulationResult result, long worstCaseNanos) {
        public Method method() {
            return result.scenario().patch().method();
        }

        /** If not, the staging makes no difference. */
        public boolean stagesAnything() {
            return Comparison.stagesAnything(result.scenario().patch());
        }

        public Staging staging() {
            return result.scenario().setup().mode().staging();
        }
    }

    /** Something that this ECU cannot do, and why. */
    public record Refusal(Method method, Staging staging, String reason) {}

    /** Tells {@code onMethod} as each method's turn comes. */
    public static Comparison of(Setup setup, PlacedImage oldImage, PlacedImage newImage, Consumer<Method> onMethod) {
        return ofPatches(setup, oldImage, newImage, method -> {
            onMethod.accept(method);
            return setup.diff(method, oldImage, newImage);
        });
    }

    static Comparison ofPatches(
            Setup setup, PlacedImage oldImage, PlacedImage newImage, Function<Method, Patch> patches) {
        List<Row> rows = new ArrayList<>();
        List<Refusal> refusals = new ArrayList<>();
        for (Method method : Method.values()) {
            try {
                addRows(setup, oldImage, newImage, patches.apply(method), rows, refusals);
            } catch (PatchException e) {
                refusals.add(new Refusal(method, Staging.FLASH, String.valueOf(e.getMessage())));
            }
        }
        if (rows.isEmpty()) {
            throw new InvalidInputException(
                    "no method can update this ECU: " + refusals.get(0).reason());
        }
        return new Comparison(List.copyOf(rows), List.copyOf(refusals));
    }

    /** The quickest way with this staging. A patch that stages nothing serves for either. */
    public Row fastest(Staging staging) {
        return rows.stream()
                .filter(row -> row.staging() == staging || !row.stagesAnything())
                .min(Comparator.comparingLong(row -> row.result().time().total()))
                .orElse(rows.get(0));
    }

    private static void addRows(
            Setup setup,
            PlacedImage oldImage,
            PlacedImage newImage,
            Patch patch,
            List<Row> rows,
            List<Refusal> refusals) {
        for (Staging staging : stagesAnything(patch) ? List.of(Staging.values()) : List.of(Staging.FLASH)) {
            try {
                Setup staged =
                        setup.withMode(new PatchMode(staging, setup.mode().overlap()));
                Scenario scenario = new Scenario(staged, oldImage, newImage, patch);
                SimulationResult result = Simulation.run(scenario);
                SimulationResult worst = result.verdict().isUpdated()
                        ? Simulation.run(
                                scenario.with(staged.withEcu(setup.ecu().worstCase())))
                        : result;
                if (worst.verdict().isUpdated()) {
                    rows.add(new Row(result, worst.time().total()));
                } else {
                    refusals.add(
                            new Refusal(patch.method(), staging, worst.verdict().detail()));
                }
            } catch (InvalidInputException e) {
                refusals.add(new Refusal(patch.method(), staging, String.valueOf(e.getMessage())));
            }
        }
    }

    private static boolean stagesAnything(Patch patch) {
        return patch.blocks().stream().anyMatch(block -> block.header().readsOwnBlock());
    }
}
