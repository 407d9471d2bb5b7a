package otasim.workbench.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.sim.rig.Cut;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.VehicleRig;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Option;

/** Power cuts and flash faults for one simulation. */
final class FaultOptions {
    @Option(
            names = "--cut-at",
            paramLabel = "TIME[:TEAR][:WHO][@ECU]",
            converter = CutArgument.class,
            description =
                    "Cut the power at this simulated time, such as 3.2s; repeatable. TEAR is what an interrupted flash"
                            + " operation leaves: partial (default), random, weak or ecc. WHO is ecu (default), gateway or"
                            + " both. In a vehicle, @ECU spares the other ECUs.")
    private List<Cut> cuts = new ArrayList<>();

    @Option(
            names = "--fail-block",
            paramLabel = "BLOCK[:TIMES][@ECU]",
            converter = FailingBlockArgument.class,
            description = "Make programming this code flash block fail, always or so many times; repeatable.")
    private List<FaultPlan.FailingBlock> failingBlocks = new ArrayList<>();

    FaultPlan plan() {
        FaultPlan plan = new FaultPlan(cuts, failingBlocks);
        if (!plan.namedEcus().isEmpty()) {
            throw new InvalidInputException("@ names one ECU of a car. Leave it out, or use --vehicle");
        }
        return plan;
    }

    FaultPlan planFor(Vehicle vehicle) {
        FaultPlan plan = new FaultPlan(cuts, failingBlocks);
        VehicleRig.requireFit(plan, vehicle);
        return plan;
    }

    private static String withoutEcu(String text) {
        return text.split("@", 2)[0];
    }

    private static Optional<String> ecuIn(String text) {
        return Arrays.stream(text.split("@", 2)).skip(1).findFirst();
    }

    static final class CutArgument extends Converters.Parsing<Cut> {
        CutArgument() {
            super(text -> Cut.parse(withoutEcu(text)).of(ecuIn(text)));
        }
    }

    static final class FailingBlockArgument extends Converters.Parsing<FaultPlan.FailingBlock> {
        FailingBlockArgument() {
            super(text -> {
                String[] parts = withoutEcu(text).split(":", 2);
                return new FaultPlan.FailingBlock(
                        Converters.count(parts[0]),
                        parts.length == 1 ? Integer.MAX_VALUE : Converters.count(parts[1]),
                        ecuIn(text));
            });
        }
    }
}
