package otasim.sim.rig;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import otasim.delta.InvalidInputException;
import otasim.delta.method.Method;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashOperation;
import otasim.link.event.Event;
import otasim.link.uds.Install;
import otasim.sim.fault.Cut;
import otasim.sim.result.CutClass;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.Vehicle;

/**
 * Gives an ECU a past: it takes NEW, and then OLD again as a full image, with a power cut inside each kind of flash
 * operation. That leaves stale copies in staging and stale records in the journal. Further cuts move the journal on,
 * until one boot's record is left before it wraps round to the start.
 */
public final class Aging implements TimedSink {
    /** A journal that has not wrapped after so many boots is left where it is. */
    private static final int MAX_BOOTS = 4_096;

    /** Connects the device of an ECU whose flash holds this. */
    interface Devices {
        Device.Snapshot holding(EcuScenario.Simulated part, FlashMemory memory);
    }

    /** The ECU cannot be taken back to OLD even without a cut, which is no fault of its bootloader. */
    public static final class Impossible extends InvalidInputException {
        private final String why;

        Impossible(String why) {
            super("the flash cannot be aged: " + why + ". Leave out --aged");
            this.why = why;
        }

        public String why() {
            return why;
        }

        private static Impossible noWayBack(String reason) {
            return new Impossible("the ECU does not go back from NEW to OLD (" + reason + ")");
        }
    }

    private final Setup setup;
    private final Rig rig;
    private final Set<CutClass> cutKinds = EnumSet.noneOf(CutClass.class);
    private Optional<Activity> started = Optional.empty();
    private String lastCut = "with no cut";
    private long journalOffset = -1;

    private Aging(EcuScenario.Simulated part, Devices devices, FlashMemory memory) {
        setup = part.ecu().setup();
        rig = Rig.start(
                new VehicleScenario(Vehicle.ofOne(setup, Firmware.NONE), List.of(part)),
                List.of(devices.holding(part, memory)),
                RigListener.ofEcus(id -> this));
    }

    /** The device with the aged flash. If an earlier update goes wrong, it is one that says so, whatever is done with it. */
    static Device.Snapshot of(
            EcuScenario.Simulated part, Devices devices, FlashMemory fresh, Consumer<FlashMemory> afterwards) {
        Aging last = new Aging(alone(part.scenario()), devices, fresh).cutEachKind();
        String update = "OLD to NEW";
        if (last.rig.runToEnd().isUpdated()) {
            last = backToOld(part, devices, last.memory());
            update = "NEW to OLD, as a full image";
        }
        FlashMemory aged = last.memory();
        afterwards.accept(aged);
        Verdict verdict = last.rig.runToEnd();
        Device.Snapshot device = devices.holding(part, aged);
        return verdict.isUpdated()
                ? device
                : LostDevice.of(
                        device,
                        verdict.concerning(
                                "in an earlier update that was to age the flash (" + update + "), " + last.lastCut));
    }

    @Override
    public void on(long nanos, Event event) {
        if (event instanceof EcuEvent.FlashStarted flash) {
            started = Optional.of(flash.activity());
            if (flash.activity().purpose() == Activity.Purpose.JOURNAL
                    && flash.activity().operation() instanceof FlashOperation.Program program) {
                journalOffset = program.offset();
            }
        }
    }

    private static Aging backToOld(EcuScenario.Simulated part, Devices devices, FlashMemory holdingNew) {
        Scenario forth = part.scenario();
        EcuScenario.Simulated back;
        try {
            Setup setup = setupOfTheWayBack(forth.setup());
            back = alone(new Scenario(
                    setup,
                    /* oldImage= */ forth.newImage(),
                    /* newImage= */ forth.oldImage(),
                    Scenario.reversePatch(setup, forth.oldImage(), forth.newImage(), forth.patch(), Method.FULL)));
        } catch (InvalidInputException e) {
            throw Impossible.noWayBack(String.valueOf(e.getMessage()));
        }
        Supplier<Aging> begun = () -> new Aging(back, devices, holdingNew).cutEachKind();
        Aging direct = begun.get();
        if (!direct.rig.runToEnd().isUpdated()) {
            Verdict uncut = new Aging(back, devices, holdingNew).rig.runToEnd();
            if (!uncut.isUpdated() && uncut.outcome() != Verdict.Outcome.CORRUPT_BOOT) {
                throw Impossible.noWayBack(uncut.reason());
            }
            return direct;
        }
        Aging padded = begun.get();
        for (long boots = begun.get().bootsToEndOfRing(direct.journalOffset);
                boots > 0 && padded.cutAfterNextRecord();
                boots--) {}
        return padded;
    }

    /** A store would shorten the journal's ring just while that is to be moved on. */
    private static Setup setupOfTheWayBack(Setup setup) {
        return (setup.get(Settings.INSTALL) == Install.BACKGROUND
                        ? setup.with(Settings.INSTALL, Install.IN_PLACE)
                        : setup)
                .withoutTrial();
    }

    /** On a sound bus, so that the past does not depend on lost frames. */
    private static EcuScenario.Simulated alone(Scenario scenario) {
        return VehicleScenario.ofOne(
                        scenario.with(scenario.setup().withoutFrameFaults().withoutTrial()))
                .simulated()
                .get(0);
    }

    /** Cuts inside the first operation of each kind, up to the first that programs the application. */
    private Aging cutEachKind() {
        while (!cutKinds.contains(CutClass.APPLICATION_PROGRAM) && nextOperation()) {
            Activity activity = started.orElseThrow();
            CutClass kind = CutClass.inside(activity);
            if (cutKinds.add(kind)) {
                cut(activity.middleNanos(), "while " + CutNarrator.describe(activity));
            }
        }
        return this;
    }

    /**
     * Each boot writes a record, and so moves the journal on. This watches it go round once, which tells the ring's size
     * and the step of a boot, and returns how many more boots would make an update end in the last step but one, and not at
     * {@code endOffset}.
     */
    private long bootsToEndOfRing(long endOffset) {
        long stepBytes = 0;
        long lastOffset = -1;
        for (int boot = 0; boot < MAX_BOOTS && cutAfterNextRecord() && journalOffset != lastOffset; boot++) {
            if (journalOffset < lastOffset && stepBytes > 0) {
                long ringBytes = lastOffset + stepBytes - journalOffset;
                long endStep = Math.floorMod(endOffset - journalOffset, ringBytes) / stepBytes;
                return Math.floorMod(-2 - endStep, Math.max(1, ringBytes / stepBytes));
            }
            stepBytes = lastOffset < 0 ? 0 : journalOffset - lastOffset;
            lastOffset = journalOffset;
        }
        return 0;
    }

    /** False if the update has ended instead. */
    private boolean cutAfterNextRecord() {
        boolean recorded = false;
        while (nextOperation()) {
            boolean inJournal = started.orElseThrow().purpose() == Activity.Purpose.JOURNAL;
            if (recorded && !inJournal) {
                return cut(rig.nowNanos(), "just after a journal record");
            }
            recorded = inJournal;
        }
        return false;
    }

    private boolean nextOperation() {
        started = Optional.empty();
        while (started.isEmpty() && rig.step()) {}
        return started.isPresent();
    }

    private boolean cut(long nanos, String when) {
        boolean made = rig.cut(new Cut(nanos, setup.get(Settings.FAULTS).tear(0), Cut.Target.BOTH));
        lastCut = made ? "after a cut " + when : lastCut;
        return made;
    }

    private FlashMemory memory() {
        rig.runToEnd();
        return rig.device(0).flash().orElseThrow().memory().fork();
    }
}
