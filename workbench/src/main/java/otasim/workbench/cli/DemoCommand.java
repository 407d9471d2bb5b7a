package otasim.workbench.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import otasim.delta.image.PlacedImage;
import otasim.delta.sample.SampleFirmware;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.profile.Bootloader;
import otasim.report.text.SimulationText;
import otasim.report.text.Table;
import otasim.sim.result.SimulationStoryJson;
import otasim.sim.rig.Cut;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.rig.SimulationStory;
import otasim.sim.rig.TimedSink;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "demo",
        header = "Show the whole flow on synthetic firmware.",
        description = "Updates an ECU, cuts the power in the middle, and shows what happens without a journal.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
    record DemoJson(
            boolean synthetic,
            @JsonUnwrapped SimulationStoryJson update,
            SimulationStoryJson withPowerCut,
            SimulationStoryJson withoutJournal) {}

    @Mixin
    private UpdateOptions update;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Setup setup = update.setup();
        List<byte[]> releases = SampleFirmware.releases(setup.seed(), SampleFirmware.DEFAULT_BYTES);
        Scenario scenario =
                update.method().scenario(setup, PlacedImage.raw(releases.get(1)), PlacedImage.raw(releases.get(2)));
        List<Activity> erases = new ArrayList<>();
        SimulationStory clean = SimulationStory.run(scenario, FaultPlan.NONE, (nanos, event) -> {
            if (event instanceof EcuEvent.FlashStarted started
                    && started.activity().purpose() == Activity.Purpose.APPLICATION
                    && started.activity().operation() instanceof FlashOperation.Erase) {
                erases.add(started.activity());
            }
        });
        FaultPlan cut = FaultPlan.ofCuts(erases.stream()
                .skip(erases.size() / 2)
                .limit(1)
                .map(erase -> Cut.at(erase.startNanos() + erase.durationNanos() / 2))
                .toList());
        SimulationStory survived = SimulationStory.run(scenario, cut, TimedSink.NONE);
        SimulationStory bricked = SimulationStory.run(
                scenario.with(setup.withEcu(setup.ecu().withBootloader(Bootloader.NO_JOURNAL))), cut, TimedSink.NONE);
        output.print(
                () -> new DemoJson(
                        true,
                        SimulationStoryJson.of(clean),
                        SimulationStoryJson.of(survived),
                        SimulationStoryJson.of(bricked)),
                out -> print(clean, survived, bricked, out));
        return clean.result().verdict().isUpdated()
                        && survived.result().verdict().isUpdated()
                ? Main.DONE
                : Main.FAILED;
    }

    private static void print(
            SimulationStory clean, SimulationStory survived, SimulationStory bricked, PrintWriter out) {
        out.println("1. A gateway updates an ECU from release 2 to release 3 of a synthetic firmware.");
        out.println();
        SimulationText.print(clean, out);
        out.println();
        out.println("2. The same update, with a power cut halfway.");
        SimulationText.printCuts(survived, out);
        out.println("  " + SimulationText.headline(survived));
        out.println();
        out.println("3. The same cut, with a bootloader that is unsafe on purpose: it keeps no journal.");
        out.println();
        out.println("  " + SimulationText.headline(bricked));
        out.println();
        out.println("Next:");
        new Table("ll")
                .row("otasim sample fw", "write this firmware to files, or bring your own")
                .row("otasim estimate fw/v2.bin fw/v3.bin", "compare the methods")
                .row("otasim sweep fw/v2.bin fw/v3.bin", "cut the power everywhere")
                .row("otasim console", "watch it in a browser")
                .print(out);
    }
}
