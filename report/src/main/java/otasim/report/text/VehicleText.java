package otasim.report.text;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import otasim.gateway.schedule.Pacing;
import otasim.sim.estimate.VehicleEstimate;
import otasim.sim.estimate.WhatIf;
import otasim.sim.rig.Cut;
import otasim.sim.rig.EcuRun;
import otasim.sim.rig.VehicleRun;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;
import otasim.sim.vehicle.Setting;
import otasim.sim.vehicle.Vehicle;

/** A car's update, for a person. */
public final class VehicleText {
    private static final int TIMELINE_WIDTH = 20;

    private VehicleText() {}

    public static String describe(Vehicle vehicle, Pacing pacing) {
        int buses = vehicle.buses().size();
        return vehicle.name() + ": " + Figures.count(vehicle.ecus().size(), "ECU") + " on " + buses
                + (buses == 1 ? " bus, " : " buses, ") + pacing.name().toLowerCase(Locale.ROOT) + ".";
    }

    public static void print(VehicleEstimate estimate, PrintWriter out) {
        VehicleRun run = estimate.run();
        printTimes(run, out);
        out.println(headline(run) + " With every flash operation at its slowest, "
                + Figures.duration(estimate.worstCaseNanos()) + ".");
        out.println("Critical path: "
                + run.criticalPath().stream()
                        .map(ecu -> ecu.id() + " until " + Figures.seconds(ecu.endNanos()))
                        .collect(Collectors.joining(", then "))
                + ".");
        out.println("No schedule can beat " + Figures.seconds(estimate.floor().nanos()) + ", set by " + limit(estimate)
                + ".");
        if (run.pacing() == Pacing.INTERLEAVED && run.ecus().size() > 1) {
            out.println("One ECU after the other takes " + Figures.duration(estimate.sequentialNanos()) + ".");
        }
        if (!run.verdict().isUpdated()) {
            printOutcomes(run, out);
        }
    }

    /** {@code plannedCuts} counts those that came too late as well. */
    public static void print(VehicleRun run, int plannedCuts, PrintWriter out) {
        printTimes(run, out);
        run.cuts()
                .forEach(cut ->
                        out.println("Power cut at " + Figures.seconds(cut.atNanos()) + ": " + victims(cut) + "."));
        if (plannedCuts > run.cuts().size()) {
            out.println(Figures.count(plannedCuts - run.cuts().size(), "power cut")
                    + " came after the end, and did nothing.");
        }
        out.println(headline(run));
        printOutcomes(run, out);
    }

    public static void print(WhatIf whatIf, List<WhatIf.Row> rows, PrintWriter out) {
        Table table = new Table("lrrrrl").row(whatIf.label(), "patch bytes", "total", "worst case", "floor", "set by");
        List<String> notes = new ArrayList<>();
        for (WhatIf.Row row : rows) {
            if (row instanceof WhatIf.Row.Estimated estimated) {
                VehicleEstimate estimate = estimated.estimate();
                VehicleRun run = estimate.run();
                table.row(
                        row.value(),
                        Figures.count(run.patchBytes()),
                        Figures.seconds(run.totalNanos()),
                        Figures.seconds(estimate.worstCaseNanos()),
                        Figures.seconds(estimate.floor().nanos()),
                        limit(estimate));
                if (!run.verdict().isUpdated()) {
                    notes.add(
                            "FAILED with " + row.value() + ", " + run.verdict().detail());
                }
            } else if (row instanceof WhatIf.Row.Refused refused) {
                notes.add("Left out, " + row.value() + ": " + refused.reason());
            }
        }
        if (whatIf.setting() == Setting.CHUNK_SIZE) {
            notes.add("All rows use the patches made for the largest chunk, which leaves the decoder the least RAM");
        }
        out.println();
        table.print(out);
        notes.forEach(note -> out.println("  " + Quoted.visible(note) + "."));
    }

    private static void printTimes(VehicleRun run, PrintWriter out) {
        out.println(describe(run.vehicle(), run.pacing()));
        Table ecus = new Table("lllrrrrrrl")
                .row("ECU", "on", "method", "patch bytes", "start", "end", "bus", "flash", "decode");
        for (EcuRun ecu : run.ecus()) {
            ecus.row(
                    ecu.id(),
                    ecu.scenario().ecu().bus(),
                    ecu.methodLabel(),
                    Figures.count(ecu.scenario().patchBytes()),
                    Figures.seconds(ecu.startNanos()),
                    Figures.seconds(ecu.endNanos()),
                    Figures.seconds(ecu.busNanos()),
                    Figures.seconds(ecu.flashNanos()),
                    Figures.seconds(ecu.decodeNanos()),
                    timeline(ecu, run.totalNanos()));
        }
        out.println();
        ecus.print(out);
        if (run.ecus().stream().anyMatch(ecu -> ecu.simulated().isEmpty())) {
            out.println("  A formula row is an estimate from sizes. It takes its time on the bus, but no firmware is"
                    + " patched.");
        }
        Table buses = new Table("llrr").row("bus", "link", "busy", "load");
        run.vehicle()
                .buses()
                .forEach((name, link) -> buses.row(
                        name,
                        link.name(),
                        Figures.seconds(run.busNanos(name)),
                        Figures.percent(run.busNanos(name), run.totalNanos())));
        out.println();
        buses.print(out);
        out.println();
    }

    private static void printOutcomes(VehicleRun run, PrintWriter out) {
        Table table = new Table("llll").row("ECU", "outcome", "runs");
        for (EcuRun ecu : run.ecus()) {
            String runs = ecu.running()
                    .map(running -> switch (running) {
                        case NEW -> "the new release";
                        case OLD -> "the old release";
                        case NOTHING -> "only its bootloader";
                        case CORRUPT -> "a corrupt image";
                    })
                    .orElse("no firmware");
            table.row(
                    ecu.id(),
                    ecu.outcomeLabel().replace('_', ' '),
                    runs + ecu.release().map(name -> ", " + name).orElse(""),
                    ecu.verdict().detail());
        }
        out.println();
        table.print(out);
    }

    public static String headline(VehicleRun run) {
        long failed =
                run.ecus().stream().filter(ecu -> !ecu.verdict().isUpdated()).count();
        return failed == 0
                ? "The car is out of service for " + Figures.duration(run.totalNanos()) + "."
                : "FAILED for " + failed + " of " + Figures.count(run.ecus().size(), "ECU") + ", after "
                        + Figures.duration(run.totalNanos()) + ".";
    }

    /** What sets the floor. */
    public static String limit(VehicleEstimate estimate) {
        List<String> chain = estimate.floor().chain();
        return estimate.floor()
                .bus()
                .map(bus -> "the bus " + bus)
                .orElse((chain.size() == 1 ? "the ECU " : "the order ") + String.join(", ", chain));
    }

    private static String victims(Cut cut) {
        return switch (cut.target()) {
            case GATEWAY -> "the gateway";
            case ECU -> cut.ecu().orElse("every ECU");
            case BOTH -> cut.ecu().map(id -> id + " and the gateway").orElse("the whole car");
        };
    }

    private static String timeline(EcuRun ecu, long totalNanos) {
        int before = Math.min(
                TIMELINE_WIDTH - 1,
                Figures.bar(ecu.startNanos(), totalNanos, TIMELINE_WIDTH).length());
        return " ".repeat(before)
                + "#"
                        .repeat(Math.max(
                                1,
                                Figures.bar(ecu.endNanos(), totalNanos, TIMELINE_WIDTH)
                                                .length()
                                        - before));
    }
}
