package otasim.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import otasim.gateway.schedule.Pacing;
import otasim.report.chart.TimeBars;
import otasim.report.chart.TimeBars.Part;
import otasim.report.chart.TimeBars.Use;
import otasim.report.html.Findings.Tile;
import otasim.report.markup.DataTable;
import otasim.report.markup.Markup.Element;
import otasim.report.text.VehicleText;
import otasim.sim.estimate.VehicleEstimate;
import otasim.sim.estimate.WhatIf;
import otasim.sim.rig.EcuRun;
import otasim.sim.rig.EcuScenario;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.VehicleRun;
import otasim.sim.text.Figures;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;

/** A whole car's update, as a report tells it. */
public final class VehicleFindings {
    private VehicleFindings() {}

    public static Findings of(VehicleEstimate estimate) {
        VehicleRun run = estimate.run();
        BusTimelines timelines = new BusTimelines(run.vehicle());
        VehicleRun.of(run.scenario(), run.pacing(), FaultPlan.NONE, timelines);
        return findings(
                run,
                timelines,
                List.of(
                        new Tile("Worst case", Figures.seconds(estimate.worstCaseNanos()), "slowest flash times"),
                        new Tile(
                                "No schedule can beat",
                                Figures.seconds(estimate.floor().nanos()),
                                "set by " + VehicleText.limit(estimate)),
                        new Tile(
                                "One after the other",
                                Figures.seconds(estimate.sequentialNanos()),
                                Figures.bytes(run.patchBytes()) + " of patches")));
    }

    public static Findings of(VehicleRun run, BusTimelines timelines) {
        return findings(
                run,
                timelines,
                List.of(
                        new Tile(
                                "Patches",
                                Figures.bytes(run.patchBytes()),
                                "for " + Figures.count(run.ecus().size(), "ECU")),
                        new Tile("Power cuts", Figures.count(run.cuts().size()), "before the end")));
    }

    /** One setting, tried with several values. */
    public static Findings of(Vehicle vehicle, Pacing pacing, WhatIf question, List<WhatIf.Row> rows) {
        DataTable table =
                new DataTable("lrrrrl", question.label(), "Patch bytes", "Total", "Worst case", "Floor", "Remark");
        List<TimeBars.Bar> bars = new ArrayList<>();
        for (WhatIf.Row row : rows) {
            if (row instanceof WhatIf.Row.Estimated estimated) {
                VehicleEstimate estimate = estimated.estimate();
                VehicleRun run = estimate.run();
                long busiestNanos = run.vehicle().buses().keySet().stream()
                        .mapToLong(run::busNanos)
                        .max()
                        .orElse(0);
                bars.add(new TimeBars.Bar(
                        row.value(), 0, run.totalNanos(), List.of(List.of(new Part(Use.BUSIEST_BUS, busiestNanos)))));
                table.row(
                        row.value(),
                        Figures.count(run.patchBytes()),
                        Figures.seconds(run.totalNanos()),
                        Figures.seconds(estimate.worstCaseNanos()),
                        Figures.seconds(estimate.floor().nanos()),
                        run.verdict().isUpdated()
                                ? "the floor is set by " + VehicleText.limit(estimate)
                                : "FAILED, " + run.verdict().detail());
            } else if (row instanceof WhatIf.Row.Refused refused) {
                table.row(row.value(), "", "", "", "", "Left out: " + refused.reason());
            }
        }
        return new Findings(
                "Update of the vehicle " + vehicle.name() + ", by " + question.label(),
                VehicleText.describe(vehicle, pacing),
                List.of(),
                List.of(Findings.section(
                        "Time out of service",
                        "Each value is simulated. The upright line marks the total.",
                        TimeBars.of(bars),
                        table.markup())));
    }

    private static Findings findings(VehicleRun run, BusTimelines timelines, List<Tile> moreTiles) {
        Tile total = new Tile(
                run.verdict().isUpdated() ? "Out of service" : "Failed after",
                Figures.seconds(run.totalNanos()),
                run.pacing().name().toLowerCase(Locale.ROOT));
        return new Findings(
                "Update of the vehicle " + run.vehicle().name(),
                VehicleText.headline(run),
                Stream.concat(Stream.of(total), moreTiles.stream()).toList(),
                Stream.concat(Stream.of(schedule(run), ecus(run)), timelines.sections(run))
                        .toList());
    }

    private static Element schedule(VehicleRun run) {
        String path = run.criticalPath().stream().map(EcuRun::id).collect(Collectors.joining(", then "));
        return Findings.section(
                        "Schedule",
                        "Each band runs from an ECU's start to its end, and holds its summed bus time above and its"
                                + " own work below. Critical path: "
                                + path + ".",
                        TimeBars.of(
                                run.ecus().stream().map(VehicleFindings::bar).toList()))
                .with("class", "long");
    }

    private static TimeBars.Bar bar(EcuRun ecu) {
        List<List<Part>> stacks = ecu.scenario() instanceof EcuScenario.SizesOnly sized
                ? FormulaFindings.busAndEcu(sized.estimate().chosen().typical())
                : TimeBars.busAndEcu(ecu.simulated().orElseThrow().time());
        return new TimeBars.Bar(ecu.id(), ecu.startNanos(), ecu.endNanos() - ecu.startNanos(), stacks);
    }

    private static Element ecus(VehicleRun run) {
        DataTable table =
                new DataTable("llllrrrl", "ECU", "Bus", "Profile", "Method", "Patch bytes", "Start", "End", "Outcome");
        for (EcuRun ecu : run.ecus()) {
            VehicleEcu described = ecu.scenario().ecu();
            table.row(
                    ecu.id(),
                    described.bus(),
                    described.setup().ecu().name(),
                    ecu.methodLabel(),
                    Figures.count(ecu.scenario().patchBytes()),
                    Figures.seconds(ecu.startNanos()),
                    Figures.seconds(ecu.endNanos()),
                    ecu.outcomeLabel().replace('_', ' ')
                            + (ecu.verdict().isUpdated()
                                    ? ""
                                    : ": " + ecu.verdict().detail()));
        }
        boolean anyFormula = run.ecus().stream().anyMatch(ecu -> ecu.simulated().isEmpty());
        return Findings.section(
                        "In figures",
                        anyFormula
                                ? "A formula row is an estimate from sizes: it takes its time on the bus, but no"
                                        + " firmware is patched."
                                : "Every ECU's firmware is really patched.",
                        table.markup())
                .with("class", "long");
    }
}
