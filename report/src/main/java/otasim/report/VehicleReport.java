package otasim.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import otasim.gateway.schedule.Pacing;
import otasim.report.chart.ScheduleChart;
import otasim.report.document.Document;
import otasim.report.document.Document.Room;
import otasim.report.document.Document.Style;
import otasim.report.document.Table;
import otasim.sim.fault.Cut;
import otasim.sim.result.VehicleEcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.result.Verdict;
import otasim.sim.text.Figures;
import otasim.sim.text.Names;

/** A whole vehicle's update: one run, or an estimate. */
final class VehicleReport {
    private static final int TIMELINE_WIDTH = 20;

    /** On a page, the tables of a larger car fold away. */
    private static final int MAX_OPEN_ROWS = 12;

    private VehicleReport() {}

    static Document of(VehicleResult run) {
        boolean isEstimate = run.time().floor().isPresent();
        // The bounds of an update say nothing of one that has stopped halfway.
        boolean hasBounds = isEstimate && run.succeeded();
        String worstCase = hasBounds
                ? " With every flash operation at its slowest, " + Figures.duration(run.worstCaseNanos()) + "."
                : "";
        Document document = new Document("Update of the vehicle " + run.vehicle())
                .add(Style.HEADLINE, headline(run) + worstCase)
                .tile(
                        run.succeeded() ? "Out of service" : "Failed after",
                        Figures.seconds(run.succeeded() ? run.time().outOfService() : run.totalNanos()),
                        Names.of(run.pacing()));
        if (hasBounds) {
            addEstimate(run, document);
        } else {
            document.tile(
                            "Patches",
                            Figures.bytes(run.patchBytes()),
                            "for " + Figures.count(run.ecus().size(), "ECU"))
                    .tile("Power cuts", Figures.count(run.powerCuts()), "before the end");
        }
        document.say(
                run.succeeded()
                        ? ConfidenceText.of(run.confidence())
                        : run.verdict().reason() + ".");
        addWarnings(run, document);
        if (run.succeeded()) {
            document.advise(VehicleAdvice.of(run));
        } else {
            addOutcomes(run, roomFor(run.ecus()), document);
        }
        addSchedule(run, document);
        addCuts(run, document);
        addEcus(run, document);
        addBuses(run, document);
        SchemesReport.addTo(document, run.schemes());
        if (!run.succeeded() && !run.schemes().isEmpty()) {
            document.note("These times assume that every self-test passes.");
        }
        if (!isEstimate && run.succeeded()) {
            addOutcomes(run, Room.FOLDED, document);
        }
        run.explanation().ifPresent(explanation -> ExplanationReport.addSection(document, explanation));
        return document;
    }

    private static String headline(VehicleResult run) {
        return run.succeeded()
                ? VehicleAdvice.outOfService("The car", run.time().outOfService(), run.totalNanos())
                : (run.verdict().outcome() == Verdict.Outcome.ROLLED_BACK ? "ROLLED BACK for " : "FAILED for ")
                        + run.failedEcus() + " of "
                        + Figures.count(run.ecus().size(), "ECU") + ", after " + Figures.duration(run.totalNanos())
                        + ".";
    }

    private static void addEstimate(VehicleResult run, Document document) {
        String floor = Figures.seconds(run.time().floor().orElseThrow());
        long sequentialNanos = run.time().sequential().orElseThrow();
        document.add(Style.LEAD, "No schedule can beat " + floor + ", set by " + run.floorSetBy() + ".")
                .tile("Whole update", Figures.seconds(run.totalNanos()), "from start to end")
                .tile("Worst case", Figures.seconds(run.worstCaseNanos()), "slowest flash times")
                .tile("No schedule can beat", floor, "set by " + run.floorSetBy())
                .tile(
                        "One after the other",
                        Figures.seconds(sequentialNanos),
                        Figures.bytes(run.patchBytes()) + " of patches");
        if (run.pacing() == Pacing.INTERLEAVED && run.ecus().size() > 1) {
            document.add(Style.LEAD, "One ECU after the other takes " + Figures.duration(sequentialNanos) + ".");
        }
    }

    /** A note that many ECUs share is told once. */
    private static void addWarnings(VehicleResult run, Document document) {
        Map<String, List<String>> idsByNote = new LinkedHashMap<>();
        for (VehicleEcuResult ecu : run.ecus()) {
            ecu.simulated()
                    .map(update -> update.images().notes())
                    .orElse(
                            List.of(
                                    "Only sizes are known, so the formula stands in. The bytes take their time on the bus, but no firmware is patched."))
                    .forEach(note -> idsByNote
                            .computeIfAbsent(note, first -> new ArrayList<>())
                            .add(ecu.id()));
        }
        idsByNote.forEach((note, ids) -> document.warn(VehicleAdvice.list(ids) + ": " + note));
        if (!run.missedCuts().isEmpty()) {
            document.warn(
                    Figures.count(run.missedCuts().size(), "power cut") + " came after the end, and did nothing.");
        }
    }

    private static void addSchedule(VehicleResult run, Document document) {
        document.longSection(
                        "Schedule",
                        "What happened when. A bus carries one ECU's frames at a time, in that ECU's colour, while the others wait or work. Where turns are too short to draw, the stripes keep their proportions. The upright line and the figure mark an ECU's end."
                                + (run.cuts().isEmpty() ? "" : " Dashed lines mark power cuts."))
                .chart(ScheduleChart.of(run))
                .add(Style.LEAD, run.summary() + ".");
        List<String> path = run.criticalPath().stream()
                .map(id -> id + " until " + Figures.seconds(run.ecu(id).endNanos()))
                .toList();
        document.say("Critical path: "
                + (path.size() > MAX_OPEN_ROWS
                        ? path.size() + " ECUs, from " + path.get(0) + " to " + path.get(path.size() - 1)
                        : String.join(", then ", path))
                + ".");
    }

    private static void addCuts(VehicleResult run, Document document) {
        if (!run.cuts().isEmpty()) {
            document.section("Power cuts", "When each came, and what it struck.", roomFor(run.cuts()));
            run.cuts()
                    .forEach(cut ->
                            document.say("Power cut at " + Figures.seconds(cut.atNanos()) + ": " + victims(cut) + "."));
        }
    }

    private static Room roomFor(List<?> rows) {
        return rows.size() > MAX_OPEN_ROWS ? Room.FOLDED : Room.SHORT;
    }

    private static void addEcus(VehicleResult run, Document document) {
        Table table = new Table(
                "llllrrrrrrb",
                "ECU",
                "profile",
                "on",
                "method",
                "patch bytes",
                "start",
                "end",
                "bus",
                "flash",
                "decode");
        for (VehicleEcuResult ecu : run.ecus()) {
            // The formula's times are those of an update that takes place.
            long flashNanos = ecu.wasBegun() ? ecu.time().flash() : 0;
            long decodeNanos = ecu.wasBegun() ? ecu.time().decode() : 0;
            table.row(
                    ecu.id(),
                    ecu.profile(),
                    ecu.bus(),
                    ecu.method(),
                    Figures.count(ecu.patchBytes()),
                    Figures.seconds(ecu.startNanos()),
                    Figures.seconds(ecu.endNanos()),
                    Figures.seconds(ecu.busNanos()),
                    Figures.seconds(flashNanos),
                    Figures.seconds(decodeNanos),
                    span(ecu, run.totalNanos()));
        }
        document.section(
                        "ECUs",
                        "Each ECU's start and end, and its summed time on the bus, in flash and in the decoder.",
                        roomFor(run.ecus()))
                .add(table);
    }

    private static void addBuses(VehicleResult run, Document document) {
        Table table = new Table("llrr", "bus", "link", "busy", "load");
        run.buses()
                .forEach(bus -> table.row(
                        bus.name(),
                        bus.link(),
                        Figures.seconds(bus.busyNanos()),
                        Figures.percent(bus.busyNanos(), run.totalNanos())));
        document.foldedSection(
                        "Buses", "The load is the part of the total for which the update used its share of the bus.")
                .add(table);
    }

    private static void addOutcomes(VehicleResult run, Room room, Document document) {
        Table table = new Table("llll", "ECU", "outcome", "runs", run.succeeded() ? "" : "why");
        for (VehicleEcuResult ecu : run.ecus()) {
            String runs = ecu.runs()
                    .map(running -> switch (running) {
                        case NEW -> "the new release";
                        case OLD -> "the old release";
                        case NOTHING -> "only its bootloader";
                        case CORRUPT -> "a corrupt image";
                    })
                    .orElse("(sizes only)");
            table.row(
                    ecu.id(),
                    ecu.outcome().replace('_', ' '),
                    runs + ecu.release().map(name -> ", " + name).orElse(""),
                    ecu.verdict().reason());
        }
        document.section("Outcomes", "What each ECU starts afterwards.", room).add(table);
    }

    private static String victims(Cut cut) {
        return switch (cut.target()) {
            case GATEWAY -> "the gateway";
            case FLASH -> "the flash of " + cut.ecu().orElse("every ECU");
            case ECU -> cut.ecu().orElse("every ECU");
            case BOTH -> cut.ecu().map(id -> id + " and the gateway").orElse("the whole car");
        };
    }

    private static String span(VehicleEcuResult ecu, long totalNanos) {
        if (!ecu.wasBegun()) {
            return "";
        }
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
