package otasim.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import otasim.delta.method.Method;
import otasim.sim.result.TimeSpent;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;

/**
 * How close four real pairs on one bus come to the floor: the larger of their summed bus time and the slowest of them
 * alone. Arguments: the corpus, then optionally a method, and how many quadruples of each kind to draw.
 */
public final class VehicleFloor {
    private static final int ECUS = 4;
    private static final int DEFAULT_DRAWS = 50;
    private static final double BALANCE = 1.25;

    private record Alone(String name, Scenario scenario, TimeSpent time) {}

    private record Quadruple(List<Alone> ecus) {
        long busNanos() {
            return ecus.stream().mapToLong(ecu -> ecu.time().bus()).sum();
        }

        long slowestNanos() {
            return ecus.stream().mapToLong(ecu -> ecu.time().total()).max().orElseThrow();
        }

        String kind() {
            return busNanos() > BALANCE * slowestNanos()
                    ? "bus-bound"
                    : slowestNanos() > BALANCE * busNanos() ? "flash-bound" : "balanced";
        }
    }

    private record Result(Quadruple quadruple, double overFloor) {}

    private VehicleFloor() {}

    public static void main(String[] args) throws IOException {
        Method method = args.length > 1 ? Method.named(args[1]).orElseThrow() : Method.TUNED;
        int draws = args.length > 2 ? Integer.parseInt(args[2]) : DEFAULT_DRAWS;
        List<Alone> pairs = new ArrayList<>();
        for (FirmwarePair pair : FirmwarePair.in(Path.of(args[0]))) {
            Scenario scenario = pair.scenario(method);
            pairs.add(new Alone(pair.name(), scenario, Simulation.run(scenario).time()));
        }
        List<Quadruple> all = subsets(pairs, ECUS).map(Quadruple::new).collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(all, new Random(1));
        System.out.println("| kind | quadruples | mean / floor | worst / floor | the worst |\n|---|--:|--:|--:|---|");
        all.stream()
                .collect(Collectors.groupingBy(Quadruple::kind, TreeMap::new, Collectors.toList()))
                .forEach((kind, quadruples) -> {
                    List<Result> results = quadruples.stream()
                            .limit(draws)
                            .map(VehicleFloor::run)
                            .toList();
                    Result worst = Collections.max(results, Comparator.comparingDouble(Result::overFloor));
                    System.out.printf(
                            Locale.ROOT,
                            "| %s | %d of %d | %.3f | %.3f | %s |%n",
                            kind,
                            results.size(),
                            quadruples.size(),
                            results.stream()
                                    .mapToDouble(Result::overFloor)
                                    .average()
                                    .orElseThrow(),
                            worst.overFloor(),
                            worst.quadruple().ecus().stream().map(Alone::name).collect(Collectors.joining(", ")));
                });
    }

    private static Result run(Quadruple quadruple) {
        VehicleScenario car =
                BenchCar.of(quadruple.ecus().stream().map(Alone::scenario).toList());
        long totalNanos = BenchCar.checked(Simulation.run(car)).totalNanos();
        return new Result(quadruple, (double) totalNanos / Math.max(quadruple.busNanos(), quadruple.slowestNanos()));
    }

    private static Stream<List<Alone>> subsets(List<Alone> pairs, int size) {
        if (size == 0) {
            return Stream.of(List.of());
        }
        return IntStream.range(0, pairs.size())
                .boxed()
                .flatMap(last -> subsets(pairs.subList(0, last), size - 1)
                        .map(others -> Stream.concat(others.stream(), Stream.of(pairs.get(last)))
                                .toList()));
    }
}
