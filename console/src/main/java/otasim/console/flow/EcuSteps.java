package otasim.console.flow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import otasim.console.flow.FlowStep.Fact;
import otasim.console.flow.FlowStep.Phase;
import otasim.console.scene.Caption;
import otasim.console.scene.Recording;
import otasim.console.scene.Scene;
import otasim.ecu.event.BootAction;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.profile.Bootloader;
import otasim.gateway.update.UpdateEvent;
import otasim.sim.scenario.Scenario;
import otasim.sim.text.Figures;

/** The steps of the simulated run, each pinned to the event that begins it, and the report that follows. */
final class EcuSteps {
    private EcuSteps() {}

    static List<FlowStep> of(Delivery delivery, Recording recording) {
        List<FlowStep> steps = new ArrayList<>();
        steps.add(simulated(bus(delivery.offered()), 0));
        recording.firstNanos(EcuEvent.DownloadFailed.class::isInstance).stream()
                .filter(nanos -> delivery.isGatewayHijacked())
                .forEach(nanos -> steps.add(simulated(ecuRefuses(), nanos)));
        recording
                .firstNanos(EcuEvent.BlockStarted.class::isInstance)
                .ifPresent(nanos -> steps.add(simulated(ecuWrites(delivery), nanos)));
        recording
                .firstNanos(event ->
                        event instanceof EcuEvent.BootDecided decided && decided.action() == BootAction.START_ON_TRIAL)
                .ifPresent(nanos -> steps.add(simulated(selfTest(delivery.offered()), nanos)));
        recording
                .firstNanos(new EcuEvent.TrialEnded(false)::equals)
                .ifPresent(nanos -> steps.add(simulated(failedTest(recording.sceneAt(nanos)), nanos)));
        recording
                .firstNanos(UpdateEvent.GoingBack.class::isInstance)
                .ifPresent(nanos -> steps.add(simulated(wayBack(), nanos)));
        steps.sort(Comparator.comparingLong(FlowStep::atNanos));
        steps.add(report(delivery, recording).at(recording.endNanos()));
        return steps;
    }

    private static FlowStep simulated(FlowStep step, long nanos) {
        return step.as(FlowStep.Kind.SIMULATED).at(nanos);
    }

    private static FlowStep bus(Scenario scenario) {
        return FlowStep.told(
                Phase.BUS,
                "The gateway talks to the ECU over the CAN bus",
                "It tells the ECU to stop its application and start its bootloader, and then sends the patch in chunks. The bus is slow, which is why a small patch matters.",
                scenario.setup().link().name());
    }

    private static FlowStep ecuWrites(Delivery delivery) {
        if (delivery.isGatewayHijacked()) {
            return FlowStep.told(
                    Phase.ECU,
                    "The ECU writes whatever the gateway sends",
                    "It checks that the patch fits its old image, and that every block comes out as the patch says. It never asks who made the patch.",
                    "trusts the gateway");
        }
        return FlowStep.told(
                Phase.ECU,
                "The ECU rewrites its flash, block by block",
                delivery.offered().setup().ecu().bootloader() == Bootloader.NO_JOURNAL
                        ? "This bootloader keeps no journal of its steps. After a power cut, it will not know that it was in the middle of an update."
                        : (delivery.offered().patch().header().needsBase()
                                        ? "It builds each new block from the old image and the patch"
                                        : "It writes each new block as it arrives")
                                + ", and notes every step in a journal. Try Cut power: the journal lets it go on where it stopped.",
                "installs it");
    }

    private static FlowStep ecuRefuses() {
        return FlowStep.told(
                        Phase.ECU,
                        "The ECU checks the signature itself, and refuses",
                        "Before it erases anything, it wants the car maker's signature over its hardware name, the release and the new image's hash. The gateway cannot make that.",
                        "refuses it")
                .toned(Caption.Tone.GOOD);
    }

    private static FlowStep selfTest(Scenario scenario) {
        return FlowStep.told(
                Phase.SELF_TEST,
                "The new application starts on trial, and tests itself",
                "A genuine image can still be faulty. The application must confirm that it works; if it does not, "
                        + (scenario.wayBack().isPresent()
                                ? "a rollback brings the old release back."
                                : "the ECU will not start it again."),
                "tests itself");
    }

    private static FlowStep failedTest(Scene scene) {
        return FlowStep.told(
                        Phase.SELF_TEST, scene.caption().what(), scene.caption().why(), "fails")
                .toned(Caption.Tone.BAD);
    }

    private static FlowStep wayBack() {
        return FlowStep.told(
                        Phase.SELF_TEST,
                        "A reverse patch brings the old release back",
                        "The car maker has put it into the same package, so the car needs no network for it. It is installed like any other patch.",
                        "rolled back")
                .toned(Caption.Tone.RECOVERY);
    }

    private static FlowStep report(Delivery delivery, Recording recording) {
        Scene last = recording.sceneAt(recording.endNanos());
        Fact[] times = {
            Fact.of("The update took", Figures.duration(recording.endNanos())),
            Fact.of(
                    "Out of service for",
                    Figures.duration(last.buses().get(0).ecus().get(0).outOfServiceNanos()))
        };
        if (delivery.isGatewayHijacked()) {
            return FlowStep.told(
                            Phase.REPORT, last.caption().what(), last.caption().why(), "the server hears nothing")
                    .toned(last.caption().tone());
        }
        if (!recording.verdict().isUpdated()) {
            return FlowStep.told(
                            Phase.REPORT,
                            "The car reports that the update has failed",
                            last.caption().what() + ". The car maker stops the campaign before it reaches more cars.",
                            "failed",
                            times)
                    .toned(last.caption().tone());
        }
        return FlowStep.told(
                        Phase.REPORT,
                        "The car reports back: release " + Delivery.NEW_RELEASE + " is running",
                        "The gateway has asked the restarted ECU what it runs. It records what was installed, when, and on whose signature, and tells the server. The car can be driven again.",
                        "release " + Delivery.NEW_RELEASE + " runs",
                        times)
                .toned(Caption.Tone.GOOD);
    }
}
