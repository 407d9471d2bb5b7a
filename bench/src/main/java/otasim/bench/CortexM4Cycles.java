package otasim.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import otasim.bench.CortexM4Program.Counts;
import otasim.bench.MarkdownTable.Column;
import otasim.bench.scratch.ScratchFolder;
import otasim.delta.codec.DiffHints.InstructionSet;
import otasim.delta.decode.Operation;
import otasim.delta.decode.Work;
import otasim.delta.method.Method;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.ecu.profile.CpuSpec;
import otasim.sim.result.TimeSpent;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Setup;

/** Counts the C library's cycles on each pair, beside those that the simulator charges, and fits the prices to them. */
public final class CortexM4Cycles {
    private static final CpuSpec CPU = Setup.DEFAULT.ecu().cpu();
    private static final int CPU_ID_MASK = 0x1F;
    /** The operations that only {@code tuned} counts. The prices that it shares with other methods stay as they are. */
    private static final List<Operation> FITTED =
            List.of(Operation.MIXER_INPUT, Operation.REFERENCE, Operation.LANDMARK_TEST);

    private static final int FITTING_ROUNDS = 1_000;

    private record Row(String name, Patch patch, Counts counted, Work work, TimeSpent charged) {
        double perByte(double cycles) {
            return cycles / patch.header().newImage().bytes();
        }

        double stagedBytes() {
            return patch.blocks().stream()
                    .filter(patch::needsStaging)
                    .mapToInt(patch::blockBytes)
                    .sum();
        }
    }

    private CortexM4Cycles() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length == 0) {
            System.err.println(
                    "usage: CortexM4Cycles CORPUS [PAIR...]. It needs make, cc, gcc-arm-none-eabi and libunicorn-dev");
            System.exit(2);
        }
        try (ScratchFolder scratch = new ScratchFolder("otasim-cycles")) {
            Path folder = scratch.path();
            print(measure(
                    FirmwarePair.named(Path.of(arguments[0]), List.of(arguments).subList(1, arguments.length)),
                    folder));
        }
    }

    private static List<Row> measure(List<FirmwarePair> pairs, Path folder) throws IOException, InterruptedException {
        Path counter = CortexM4Program.buildCounter(folder);
        Map<InstructionSet, CortexM4Program> programs = new EnumMap<>(InstructionSet.class);
        List<Row> rows = new ArrayList<>();
        for (FirmwarePair pair : pairs) {
            System.err.println(pair.name());
            Scenario scenario = pair.scenario(Method.TUNED);
            Patch patch = scenario.patch();
            InstructionSet cpu =
                    InstructionSet.withId(patch.parameters()[0] & CPU_ID_MASK).orElseThrow();
            CortexM4Program program = programs.get(cpu);
            if (program == null) {
                program = CortexM4Program.build(counter, cpu);
                programs.put(cpu, program);
                System.out.printf(Locale.ROOT, "For %s: %,d bytes of code and tables%n", cpu, program.romBytes());
            }
            rows.add(new Row(
                    pair.name(),
                    patch,
                    program.install(pair, patch),
                    InPlaceApplier.apply(pair.oldImage(), patch, Setup.DEFAULT.ramBudget())
                            .work(),
                    Simulation.run(scenario).time()));
        }
        return rows;
    }

    private static void print(List<Row> rows) {
        System.out.println("\nFor each byte of the new image\n");
        MarkdownTable.print(
                "pair",
                rows,
                Row::name,
                List.of(
                        new Column<>(
                                "decode instructions",
                                "%,.0f",
                                row -> row.perByte((double) row.counted().decodeInstructions())),
                        new Column<>(
                                "decode cycles",
                                "%,.0f",
                                row -> row.perByte((double) row.counted().decodeCycles())),
                        new Column<>(
                                "charged / counted",
                                "%.2f",
                                row -> cyclesIn(row.charged().decode())
                                        / (double) row.counted().decodeCycles()),
                        new Column<>("verify cycles", "%,.0f", row -> row.perByte(verifyCycles(row))),
                        new Column<>(
                                "charged / counted",
                                "%.2f",
                                row -> cyclesIn(row.charged().verify()) / verifyCycles(row))));
        System.out.println("Deepest stack: "
                + rows.stream()
                        .mapToInt(row -> row.counted().stackBytes())
                        .max()
                        .orElseThrow() + " bytes");
        Map<Operation, Double> prices = new EnumMap<>(Operation.class);
        prices.put(
                Operation.COPY_BYTE, ratio(rows, row -> (double) row.counted().copyCycles(), Row::stagedBytes));
        prices.put(
                Operation.CHECKSUM_BYTE,
                ratio(
                        rows,
                        row -> (double) row.counted().crcCycles(),
                        row -> row.stagedBytes() + (double) row.work().count(Operation.OUTPUT_BYTE)));
        prices.put(
                Operation.HASH_BYTE,
                ratio(
                        rows,
                        row -> (double) row.counted().hashCycles(),
                        row -> row.patch().header().oldImage().bytes()
                                + row.patch().header().newImage().bytes()));
        prices.putAll(fit(rows));
        System.out.println("Prices that fit these pairs:");
        prices.forEach((operation, cycles) ->
                System.out.printf(Locale.ROOT, "  %s: %.1f%n", operation.name().toLowerCase(Locale.ROOT), cycles));
    }

    /** Least squares of the relative error, by improving one price at a time. */
    private static Map<Operation, Double> fit(List<Row> rows) {
        Map<Operation, Double> prices = new EnumMap<>(Operation.class);
        CPU.cycles().forEach((operation, cycles) -> prices.put(operation, (double) cycles));
        ToDoubleFunction<Row> counted =
                row -> (double) (row.counted().decodeCycles() - row.counted().copyCycles());
        ToDoubleFunction<Row> shortfall = row -> 1
                - prices.entrySet().stream()
                                .mapToDouble(price -> (double) row.work().count(price.getKey()) * price.getValue())
                                .sum()
                        / counted.applyAsDouble(row);
        for (int round = 0; round < FITTING_ROUNDS; round++) {
            for (Operation operation : FITTED) {
                ToDoubleFunction<Row> share = row -> (double) row.work().count(operation) / counted.applyAsDouble(row);
                prices.merge(
                        operation,
                        ratio(
                                rows,
                                row -> share.applyAsDouble(row) * shortfall.applyAsDouble(row),
                                row -> Math.pow(share.applyAsDouble(row), 2)),
                        Double::sum);
            }
        }
        prices.keySet().retainAll(FITTED);
        return prices;
    }

    /** Of two sums; 0 if the second is. */
    private static double ratio(List<Row> rows, ToDoubleFunction<Row> above, ToDoubleFunction<Row> below) {
        double divisor = rows.stream().mapToDouble(below).sum();
        return divisor == 0 ? 0 : rows.stream().mapToDouble(above).sum() / divisor;
    }

    private static double verifyCycles(Row row) {
        return (double) (row.counted().crcCycles() + row.counted().hashCycles());
    }

    private static double cyclesIn(long nanos) {
        return (double) nanos * (double) CPU.clockHz() / 1e9;
    }
}
