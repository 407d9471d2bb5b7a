package otasim.console.lesson;

import static otasim.console.lesson.Lesson.part;

import java.util.ArrayList;
import java.util.List;
import otasim.console.flow.Delivery;
import otasim.console.show.DeliveryShow;
import otasim.console.show.RaceShow;
import otasim.console.show.Show;
import otasim.console.show.Show.Opening;
import otasim.console.show.UpdateShow;
import otasim.delta.patch.BlockRecord;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.install.SelfTest;
import otasim.ecu.profile.Bootloader;
import otasim.link.uds.Install;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Setting;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Vehicle;

/** Lessons on keeping the car usable: through a power cut, during the update, and after a faulty release. */
final class RecoveryLessons {
    private static final long LEAD_IN_NANOS = 300_000_000;

    private RecoveryLessons() {}

    static Lesson journal(SampleUpdates updates) {
        Setup setup = SampleUpdates.SETUP;
        return new Lesson(
                "A cut, and the journal",
                List.of(
                        part(
                                "journal",
                                "With",
                                "The power fails during an erase. The journal tells boot where the checked copy lies.",
                                () -> cutHalfway(updates.delta())),
                        part(
                                "no-journal",
                                "Without",
                                "The same cut, in a bootloader that is unsafe on purpose. Its last record still says that all is well.",
                                () -> cutHalfway(updates.delta()
                                        .with(setup.withEcu(setup.ecu().withBootloader(Bootloader.NO_JOURNAL))))),
                        part(
                                "journal-ram",
                                "With, copy in RAM",
                                "The only copy dies with the power. The journal knows, so the gateway sends that block whole.",
                                () -> cutHalfway(updates.stagedInRam()))));
    }

    static Lesson banks(SampleUpdates updates) {
        return new Lesson(
                "One bank against two",
                List.of(
                        part(
                                "banks",
                                "Race",
                                "One ECU rewrites the flash that it runs from; the other has a second bank. Which car can be driven meanwhile?",
                                () -> new RaceShow(
                                        "One bank",
                                        updates.oneBank(),
                                        "Two banks",
                                        updates.twoBanks(),
                                        Opening.atSpeed(Speeds.CALM))),
                        part(
                                "dual-bank",
                                "Two banks",
                                "The application runs from one bank while the other is written. The price is twice the flash. Try a cut.",
                                () -> UpdateLessons.genuine(updates.twoBanks(), Speeds.CALM)),
                        part(
                                "background",
                                "One bank, in the background",
                                "A middle way: the patch arrives while the car is in use, and the ECU stops only to write.",
                                () -> UpdateLessons.genuine(
                                        updates.delta()
                                                .with(SampleUpdates.SETUP.with(Settings.INSTALL, Install.BACKGROUND)),
                                        Speeds.LIFE))));
    }

    static Lesson rollback(SampleUpdates updates) {
        return new Lesson(
                "A way back",
                List.of(
                        part(
                                "rollback-swap",
                                "Two banks",
                                "The new release is faulty. The old one still lies in the other bank.",
                                () -> UpdateLessons.genuine(failing(updates.twoBanks()), Speeds.LIFE)),
                        part(
                                "rollback-patch",
                                "One bank",
                                "The old image has been overwritten. A reverse patch in the same package rebuilds it.",
                                () -> UpdateLessons.genuine(
                                        failing(updates.oneBank()
                                                .with(updates.oneBank().setup().with(Settings.ROLLBACK, true))),
                                        Speeds.LIFE)),
                        part(
                                "no-way-back",
                                "None",
                                "With one bank and no reverse patch, a faulty release leaves the ECU with nothing to run.",
                                () -> UpdateLessons.genuine(failing(updates.oneBank()), Speeds.LIFE)),
                        part(
                                "rollback-group",
                                "A group",
                                "Engine and gearbox must match. The gearbox fails its self-test, so both go back.",
                                () -> new UpdateShow(
                                        updates.car(RecoveryLessons::withFailingGroup),
                                        Opening.atSpeed(Speeds.LIFE)))));
    }

    private static Scenario failing(Scenario scenario) {
        return scenario.with(scenario.setup().with(Settings.SELF_TEST, SelfTest.FAIL));
    }

    private static Vehicle withFailingGroup(Vehicle car) {
        Setup member = Setup.DEFAULT.with(Settings.GROUP, "powertrain");
        return car.with(member, Setting.Scope.ECU, "engine")
                .with(member.with(Settings.SELF_TEST, SelfTest.FAIL), Setting.Scope.ECU, "gearbox");
    }

    /** In the middle of the erase of the block that is halfway through the patch. */
    private static Show cutHalfway(Scenario scenario) {
        List<BlockRecord> records = scenario.patch().blocks();
        FlashOperation erase = new FlashOperation.Erase(
                FlashOperation.Area.CODE, records.get(records.size() / 2).index());
        List<Cut> cuts = new ArrayList<>();
        Simulation.run(scenario, FaultPlan.NONE, (nanos, event) -> {
            if (event instanceof EcuEvent.FlashStarted started
                    && started.activity().operation().equals(erase)) {
                cuts.add(Cut.at(started.activity().middleNanos()));
            }
        });
        return new DeliveryShow(
                Delivery.genuine(scenario), Opening.atSpeed(Speeds.SLOW).withCuts(cuts, LEAD_IN_NANOS));
    }
}
