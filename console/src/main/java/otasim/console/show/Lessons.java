package otasim.console.show;

import static otasim.console.show.Lesson.part;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import otasim.console.show.Show.Opening;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;
import otasim.delta.sample.SampleFirmware;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.profile.Bootloader;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.parallel.Progress;
import otasim.sim.rig.PatchCache;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Vehicle;

/** The guided lessons, on synthetic firmware. Each patch is made when it is first needed. */
public final class Lessons {
    /** Fills two fifths of the default ECU's blocks, and takes a few seconds to diff. */
    public static final int CLASSROOM_IMAGE_BYTES = 700_000;

    /** Its third release nearly fills the default ECU. */
    private static final int LARGE_IMAGE_BYTES = 1_980_000;

    private static final long LEAD_IN_NANOS = 300_000_000;
    private static final double SLOW = 0.1;
    private static final double FAST = 10;

    private final Setup setup = Setup.DEFAULT;
    private final Delivery delivery = new Delivery();
    private final Supplier<List<byte[]>> releases;
    private final Supplier<Scenario> wideBlock = new Lazy<>(() -> scenario(Method.WIDE_BLOCK));
    private final Supplier<Scenario> delta = new Lazy<>(() -> scenario(Method.TUNED));

    private Lessons(int imageBytes) {
        releases = new Lazy<>(() -> SampleFirmware.releases(setup.seed(), imageBytes));
    }

    public static List<Lesson> of(int imageBytes) {
        Lessons lessons = new Lessons(imageBytes);
        return List.of(
                lessons.oneUpdate(),
                lessons.fullAgainstDelta(),
                lessons.blockOrder(),
                lessons.journal(),
                lessons.trust(),
                sharedBus());
    }

    private Lesson oneUpdate() {
        return new Lesson(
                "One update, start to end",
                List.of(
                        part(
                                "update",
                                "Staging in flash",
                                "Follow one block: rebuilt in staging, erased, copied back, recorded. Cut the power at"
                                        + " any time.",
                                () -> delivery.genuine(delta.get(), Opening.atSpeed(SLOW))),
                        part(
                                "update-ram",
                                "Staging in RAM",
                                "Each block is written once instead of twice, but the ECU needs far more RAM. Try a"
                                        + " cut during an erase.",
                                () -> delivery.genuine(stagedInRam(), Opening.atSpeed(SLOW)))));
    }

    private Lesson fullAgainstDelta() {
        return new Lesson(
                "Full against delta",
                List.of(
                        part(
                                "full",
                                "Full image",
                                "Every byte crosses the bus. In the lanes below, the bus is always busy and the flash"
                                        + " mostly waits.",
                                () -> delivery.genuine(scenario(Method.FULL), Opening.atSpeed(FAST))),
                        part(
                                "delta",
                                "Delta",
                                "The same update at the same playback speed. Only the difference crosses the bus, and"
                                        + " the flash has to hurry.",
                                () -> delivery.genuine(delta.get(), Opening.atSpeed(FAST))),
                        part(
                                "full-2mb",
                                "Full, 2 MB",
                                "An image that fills the ECU. Look at the clock's end: the car cannot be driven until"
                                        + " then.",
                                () -> delivery.genuine(
                                        scenario(Method.FULL, SampleFirmware.releases(setup.seed(), LARGE_IMAGE_BYTES)),
                                        Opening.atSpeed(10 * FAST)))));
    }

    private Lesson blockOrder() {
        return new Lesson(
                "Why block order matters",
                List.of(
                        part(
                                "order-none",
                                "Own block only",
                                "Each block copies only from its old self, so any order is safe. But code that moved"
                                        + " must be sent again: note the size.",
                                () -> delivery.genuine(scenario(Method.BLOCK), Opening.atSpeed(FAST))),
                        part(
                                "order-chosen",
                                "Chosen order",
                                "Blocks may copy from their neighbours, and the patch shrinks. The order keeps each"
                                        + " source old until it has been read.",
                                () -> delivery.genuine(wideBlock.get(), Opening.atSpeed(1))),
                        part(
                                "order-reversed",
                                "Reversed",
                                "The same records, last first. Soon a block copies from a neighbour that has been"
                                        + " overwritten already.",
                                () -> delivery.genuine(reversed(wideBlock.get()), Opening.atSpeed(1)))));
    }

    private Lesson journal() {
        return new Lesson(
                "A cut, and the journal",
                List.of(
                        part(
                                "journal",
                                "With",
                                "The power fails during an erase. The journal tells boot where the checked copy lies.",
                                () -> cutHalfway(delta.get())),
                        part(
                                "no-journal",
                                "Without",
                                "The same cut, in a bootloader that is unsafe on purpose. Its last record still says"
                                        + " that all is well.",
                                () -> cutHalfway(delta.get()
                                        .with(setup.withEcu(setup.ecu().withBootloader(Bootloader.NO_JOURNAL))))),
                        part(
                                "journal-ram",
                                "With, copy in RAM",
                                "The only copy dies with the power. The journal knows, so the gateway sends that block"
                                        + " whole.",
                                () -> cutHalfway(stagedInRam()))));
    }

    private Lesson trust() {
        return new Lesson(
                "Tampered and rolled back",
                List.of(
                        part(
                                "genuine",
                                "Genuine",
                                "Release 3, signed with the key that the gateway trusts. Four checks pass before the"
                                        + " first frame.",
                                () -> delivery.genuine(delta.get(), Opening.atSpeed(1))),
                        part(
                                "tampered",
                                "Tampered",
                                "One bit of the patch was flipped on the way. The signature still holds, but the hash"
                                        + " that it covers does not.",
                                () -> delivery.tampered(delta.get())),
                        part(
                                "stranger",
                                "Other key",
                                "Anyone can sign a package. What counts is whose key it is.",
                                () -> delivery.signedByStranger(delta.get())),
                        part(
                                "rolled-back",
                                "Rolled back",
                                "Release 1, genuine in every byte. Replaying it would bring back the faults that"
                                        + " release 2 fixed.",
                                () -> delivery.rolledBack(Scenario.of(
                                        setup,
                                        Method.FULL,
                                        release(releases.get(), Delivery.INSTALLED_RELEASE),
                                        release(releases.get(), 1))))));
    }

    private static Lesson sharedBus() {
        Supplier<VehicleScenario> car =
                new Lazy<>(() -> new PatchCache().scenarioOf(Vehicle.read("one-bus"), Progress.NONE));
        return new Lesson(
                "Several ECUs on one bus",
                List.of(
                        part(
                                "sequential",
                                "One at a time",
                                "Each ECU waits for the last to finish. The gaps in the bus lane below are time that"
                                        + " nobody uses.",
                                () -> UpdateShow.of(
                                        car.get()
                                                .with(car.get()
                                                        .vehicle()
                                                        .with(Setup.DEFAULT.with(Settings.SEQUENTIAL, true))),
                                        Opening.atSpeed(1))),
                        part(
                                "interleaved",
                                "Side by side",
                                "The gateway feeds one ECU while the others erase and write. The gaps close.",
                                () -> UpdateShow.of(car.get(), Opening.atSpeed(1)))));
    }

    private Scenario stagedInRam() {
        return delta.get().with(setup.withMode(new PatchMode(Staging.RAM, true)));
    }

    private Scenario scenario(Method method) {
        return scenario(method, releases.get());
    }

    private Scenario scenario(Method method, List<byte[]> images) {
        return Scenario.of(
                setup,
                method,
                release(images, Delivery.INSTALLED_RELEASE),
                release(images, Delivery.INSTALLED_RELEASE + 1));
    }

    private static PlacedImage release(List<byte[]> images, int number) {
        return PlacedImage.raw(images.get(number - 1));
    }

    private static Scenario reversed(Scenario scenario) {
        Patch patch = scenario.patch();
        PatchHeader header = patch.header();
        List<BlockRecord> records = new ArrayList<>(patch.blocks());
        Collections.reverse(records);
        return new Scenario(
                scenario.setup(),
                scenario.oldImage(),
                scenario.newImage(),
                new Patch(header, patch.layout(), patch.parameters(), records));
    }

    /** In the middle of the erase of the block that is halfway through the patch. */
    private Show cutHalfway(Scenario scenario) {
        List<BlockRecord> records = scenario.patch().blocks();
        FlashOperation erase = new FlashOperation.Erase(
                FlashOperation.Area.CODE, records.get(records.size() / 2).index());
        List<Cut> cuts = new ArrayList<>();
        Simulation.run(scenario, FaultPlan.NONE, (nanos, event) -> {
            if (event instanceof EcuEvent.FlashStarted started
                    && started.activity().operation().equals(erase)) {
                cuts.add(Cut.at(nanos + started.activity().durationNanos() / 2));
            }
        });
        return delivery.genuine(
                scenario, new Opening(cuts, Math.max(0, cuts.get(0).atNanos() - LEAD_IN_NANOS), SLOW));
    }
}
