package otasim.report.text;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.BiConsumer;
import otasim.delta.bytes.Checksums;
import otasim.delta.patch.Patch;
import otasim.sim.rig.Cut;
import otasim.sim.rig.CutStory;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.rig.SimulationResult;
import otasim.sim.rig.SimulationStory;
import otasim.sim.rig.TimeSpent;
import otasim.sim.rig.Wear;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/** A simulated update, for a person. */
public final class SimulationText {
    private static final int BAR_WIDTH = 30;

    private SimulationText() {}

    public static void print(SimulationStory story, PrintWriter out) {
        SimulationResult result = story.result();
        out.println(headline(story));
        out.println();
        facts(result).print(out);
        out.println();
        out.println("Where the time goes"
                + (result.scenario().setup().mode().overlap() ? " (the bus runs while the ECU works):" : ":"));
        times(result).print(out);
        printCuts(story, out);
    }

    public static String headline(SimulationStory story) {
        SimulationResult result = story.result();
        String after = " after " + Figures.duration(result.time().total()) + ": "
                + result.verdict().detail() + ".";
        return switch (result.verdict().outcome()) {
            case UPDATED ->
                "Updated in " + Figures.duration(result.time().total()) + ". A full reflash would take "
                        + Figures.duration(story.fullReflashNanos()) + ".";
            case FAILED -> "FAILED" + after + " The ECU still starts a whole image.";
            case UNFINISHED ->
                "UNFINISHED" + after + " The ECU waits in its bootloader, and can be finished on a sound bus.";
            case UNRECOVERABLE -> "UNRECOVERABLE" + after + " The ECU stays in its bootloader.";
            case CORRUPT_BOOT -> "CORRUPT BOOT" + after;
        };
    }

    public static void printCuts(SimulationStory story, PrintWriter out) {
        for (CutStory cut : story.cuts()) {
            String who = switch (cut.cut().target()) {
                case ECU -> "The ECU";
                case GATEWAY -> "The gateway";
                case BOTH -> "Gateway and ECU";
            };
            out.println();
            out.println(who + " lost power at " + Figures.seconds(cut.cut().atNanos()) + ", while " + cut.interrupted()
                    + ".");
            cut.bootFound().ifPresent(found -> out.println("  Boot found " + found + "."));
            cut.gatewayDid().ifPresent(did -> out.println("  The gateway " + did + "."));
            cut.costNanos().ifPresent(nanos -> out.println("  The cut cost " + Figures.seconds(nanos) + "."));
        }
        for (Cut missed : story.missedCuts()) {
            out.println();
            out.println(
                    "The cut at " + Figures.seconds(missed.atNanos()) + " was not made: the run had ended by then.");
        }
    }

    /** Names the ECU, the link and the schedule. */
    public static String describe(Setup setup) {
        return Quoted.visible(setup.ecu().name() + " over " + setup.link().name())
                + (setup.mode().overlap() ? "" : ", no overlap");
    }

    private static Table facts(SimulationResult result) {
        Scenario scenario = result.scenario();
        Setup setup = scenario.setup();
        Patch patch = scenario.patch();
        Wear wear = result.wear();
        int stagingBytes = scenario.stagingRamBytes();
        Table table = new Table("ll")
                .row("ECU", describe(setup) + ", " + setup.mode().staging().label() + " staging")
                .row(
                        "Patch",
                        Figures.bytes(patch.bytes().length) + " by "
                                + patch.method().label() + ": "
                                + Figures.percent(patch.bytes().length, result.readBack().length) + " of the image's "
                                + Figures.bytes(result.readBack().length))
                .row(
                        "Blocks",
                        patch.blocks().size() + " of "
                                + patch.layout()
                                        .blocksFor(patch.header().newImage().bytes()) + " change")
                .row(
                        "RAM",
                        "decoder " + Figures.count(result.ram().decoderBytes()) + " + buffers "
                                + Figures.count(result.ram().bufferBytes()) + " of "
                                + Figures.bytes(setup.ecu().ramBudgetBytes())
                                + (stagingBytes == 0 ? "" : ", and " + Figures.count(stagingBytes) + " for staging"));
        wear.updatesUntilWorn()
                .ifPresent(updates -> table.row(
                        "Wear",
                        "at most " + Figures.count(wear.maxBlockErases(), "erase")
                                + " of a code block; the part is rated for " + Figures.count(updates, "such update")));
        if (result.verdict().isUpdated()) {
            table.row(
                    "Read back",
                    "equals the new image, SHA-256 "
                            + Checksums.sha256Hex(result.readBack()).substring(0, 16) + "...");
        }
        return table;
    }

    private static Table times(SimulationResult result) {
        TimeSpent time = result.time();
        Table table = new Table("lrll");
        BiConsumer<List<String>, Long> part = (words, nanos) -> table.row(
                words.get(0), Figures.seconds(nanos), words.get(1), Figures.bar(nanos, time.total(), BAR_WIDTH));
        part.accept(List.of("bus: requests", Figures.count(result.requestFrames(), "frame")), time.request());
        part.accept(List.of("bus: responses", Figures.count(result.responseFrames(), "frame")), time.response());
        if (time.gap() > 0) {
            part.accept(List.of("bus: STmin gaps", ""), time.gap());
        }
        part.accept(List.of("flash: erase", Figures.count(result.wear().erases(), "block")), time.erase());
        part.accept(List.of("flash: program", Figures.bytes(result.wear().programmedBytes())), time.program());
        part.accept(List.of("flash: journal", ""), time.journal());
        part.accept(List.of("CPU: decode", ""), time.decode());
        part.accept(List.of("CPU: verify", ""), time.verify());
        part.accept(List.of("CPU: boot", ""), time.boot());
        return table;
    }
}
