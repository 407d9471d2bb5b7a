package otasim.sim.rig;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import otasim.delta.image.PlacedImage;
import otasim.delta.image.Segment;
import otasim.ecu.Ecu;
import otasim.ecu.Factory;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.Digest;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashMisuse;
import otasim.ecu.flash.TearModel;
import otasim.ecu.journal.JournalEntry;
import otasim.ecu.journal.SchemeState;
import otasim.ecu.profile.EcuProfile;
import otasim.gateway.update.UpdateJob;
import otasim.gateway.update.UpdateResult;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.clock.Scheduler;
import otasim.link.clock.VirtualClock;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.uds.Install;
import otasim.link.uds.Staging;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.recording.Finding;
import otasim.sim.result.Running;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.Formula;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/** The built-in ECU as a device under test. An observer compares its flash with both images whenever it starts one. */
public final class EmulatedEcu implements Device, Device.Flash {
    /** Weak cells change at the second boot after a cut. */
    private static final int BOOTS_TO_SETTLE = 2;

    /** The published decoder's cost, which is good enough to rank ECUs. */
    private static final int DECODE_CYCLES_PER_BYTE = 100;

    private static final Verdict CORRUPT_BOOT = new Verdict(
            Verdict.Outcome.CORRUPT_BOOT,
            Verdict.Rule.CORRUPT_BOOT,
            "the ECU started an image that is neither the old one nor the new one");

    private final EcuScenario.Simulated part;
    private final Scenario scenario;
    private final FlashObserver observer;
    private final Wiring wiring;
    private final FaultBarrier barrier;
    private final Ecu ecu;
    private Scheduler.Timer powerReturn = Scheduler.Timer.NONE;
    private Running lastStarted = Running.NOTHING;

    /** The first thing that it did which nothing can make good. */
    private @Nullable Verdict lost;

    private boolean halted;

    /** The highest release counter that it could have told anyone. */
    private long releaseCounter;

    private EmulatedEcu(
            EcuScenario.Simulated part,
            FlashObserver observer,
            FlashMemory memory,
            long releaseCounter,
            Wiring wiring) {
        this.releaseCounter = releaseCounter;
        this.observer = observer;
        this.part = part;
        this.wiring = wiring;
        scenario = part.scenario();
        CanIds ids = part.ecu().ids();
        barrier = new FaultBarrier(wiring.clock(), this::halt);
        ecu = new Ecu(
                part.ecu().config(),
                memory,
                barrier,
                () -> barrier.around(wiring.bus().attach(ids.request(), ids.extended())),
                this::observe);
    }

    /** As it left the factory with the old image. */
    static Snapshot fromFactory(EcuScenario.Simulated part, List<FaultPlan.FailingBlock> failingBlocks) {
        return part.ecu().explaining(() -> {
            FlashMemory memory = Factory.program(
                    part.scenario().setup().ecu(),
                    part.scenario().oldImage(),
                    part.ecu().setup().get(Settings.INSTALL) == Install.BACKGROUND);
            Consumer<FlashMemory> wear = worn -> failingBlocks.forEach(failing -> failing.applyTo(worn));
            if (part.ecu().setup().get(Settings.AGED)) {
                return Aging.of(
                        part,
                        (other, flash) -> holding(other, FlashObserver.from(other.scenario(), flash.code()), flash, 0),
                        memory,
                        wear);
            }
            wear.accept(memory);
            return holding(part, memory);
        });
    }

    public static Snapshot holding(EcuScenario.Simulated part, FlashMemory memory) {
        return holding(part, new FlashObserver(part.scenario()), memory, 0);
    }

    private static Snapshot holding(
            EcuScenario.Simulated part, FlashObserver observer, FlashMemory memory, long releaseCounter) {
        return wiring -> new EmulatedEcu(part, observer, memory.fork(), releaseCounter, wiring);
    }

    @Override
    public FlashMemory memory() {
        return ecu.memory();
    }

    @Override
    public void startRunning() {
        ecu.startRunning();
    }

    @Override
    public void startAfterOutage() {
        powerReturn.cancel();
        powerReturn = halted ? Scheduler.Timer.NONE : barrier.schedule(Cut.OUTAGE_NANOS, ecu::powerOn);
    }

    @Override
    public void cut(Cut cut) {
        long tearSeed = cut.tearSeed(scenario.setup().seed());
        if (cut.target().stopsEcu()) {
            ecu.cutPower(cut.tear(), tearSeed);
            cut.decayAddress().ifPresent(ecu.memory()::decay);
            startAfterOutage();
        } else {
            ecu.brownOut(cut.tear(), tearSeed);
        }
    }

    @Override
    public Optional<Flash> flash() {
        return Optional.of(this);
    }

    @Override
    public Snapshot snapshotAt(Cut cut) {
        FlashMemory left = ecu.memory().fork();
        cut.strike(left, ecu.activity(), scenario.setup().seed());
        return holding(part, observer, left, releaseCounter);
    }

    @Override
    public long stateDigest() {
        return Digest.add(
                Digest.add(releaseCounter, ecu.seenDigest()), ecu.memory().digest());
    }

    /** Judges by the flash, and by what further boots start. */
    @Override
    public Finding judge(UpdateResult gatewaySays) {
        if (halted && lost != null) {
            return new Finding(lost, Optional.of(Running.NOTHING));
        }
        VirtualClock clock = new VirtualClock();
        CanBus idleBus = new VirtualBus(clock, scenario.setup().link().bus(), 0, EventSink.NONE);
        // Cyclic frames would never let the clock come to rest.
        EcuProfile profile = scenario.setup().ecu();
        Setup quiet = part.ecu()
                .setup()
                .withEcu(profile.withDiagnostics(profile.diagnostics().withoutFrames()));
        EmulatedEcu later = new EmulatedEcu(
                profile.diagnostics().frames().isEmpty()
                        ? part
                        : new EcuScenario.Simulated(part.ecu().withSetup(quiet), scenario),
                observer,
                ecu.memory().fork(),
                releaseCounter,
                new Wiring(clock, idleBus, event -> wiring.events().emit(new DeviceEvent.AfterRun(event)), () -> {}));
        Set<Running> starts = EnumSet.noneOf(Running.class);
        for (int boot = 0; boot < BOOTS_TO_SETTLE; boot++) {
            later.cut(Cut.at(clock.nowNanos()));
            clock.runAll();
            starts.add(later.lastStarted);
        }
        Verdict verdict = Optional.ofNullable(lost)
                .or(() -> Optional.ofNullable(later.lost))
                .orElseGet(() -> verdictOn(gatewaySays, starts));
        // The flash may hold both images, as when the new one only adds blocks to the old.
        return new Finding(
                verdict,
                Optional.of(verdict.outcome() == Verdict.Outcome.ROLLED_BACK ? Running.OLD : later.lastStarted));
    }

    @Override
    public List<Activity> deferredWork() {
        List<Activity> work = new ArrayList<>();
        if (scenario.setup().mode().install() == Install.BACKGROUND) {
            Ecu.shutDown(part.ecu().config(), ecu.memory().fork(), event -> {
                if (event instanceof EcuEvent.FlashStarted started) {
                    work.add(started.activity());
                }
            });
        }
        return work;
    }

    @Override
    public PlacedImage readBack() {
        return observer.readBack(ecu.memory().code());
    }

    @Override
    public List<Segment> dump() {
        return observer.dump(ecu.memory());
    }

    @Override
    public UpdateJob job() {
        return part.ecu().explaining(() -> scenario.jobFor(ecu.memory()));
    }

    @Override
    public double nanosPerByte() {
        Setup setup = scenario.setup();
        int sampleBytes = 1 << 20;
        long decodeNanos = setup.ecu().cpu().nanosOfCycles((long) DECODE_CYCLES_PER_BYTE * sampleBytes);
        long flashNanos =
                Formula.time(setup.ecu(), setup.link(), 0, sampleBytes, 0).flash();
        boolean writesTwice = setup.mode().staging() == Staging.FLASH && scenario.stagesAnything();
        return (double) (decodeNanos + flashNanos * (writesTwice ? 2 : 1)) / sampleBytes;
    }

    private Verdict verdictOn(UpdateResult gatewaySays, Set<Running> laterStarts) {
        if (gatewaySays instanceof UpdateResult.Updated && laterStarts.equals(Set.of(Running.NEW))) {
            return Verdict.UPDATED;
        }
        // Images that are equal pass for the new one.
        boolean runsOld = laterStarts.equals(Set.of(Running.OLD))
                || (laterStarts.equals(Set.of(Running.NEW))
                        && observer.holdsOld(ecu.memory().code()));
        if (gatewaySays instanceof UpdateResult.RolledBack back && runsOld) {
            return new Verdict(Verdict.Outcome.ROLLED_BACK, Optional.empty(), back.reason());
        }
        String reason = gatewaySays instanceof UpdateResult.Failed failed
                ? failed.reason()
                : gatewaySays instanceof UpdateResult.RolledBack
                        ? "the gateway was told that the ECU has gone back, but it does not go on starting the old image"
                        : "the gateway was told that the update is done, but the ECU does not go on starting the new image";
        boolean gaveUp = gatewaySays instanceof UpdateResult.Failed;
        if (!laterStarts.contains(Running.NOTHING)) {
            return new Verdict(
                    Verdict.Outcome.FAILED, gaveUp ? Verdict.Rule.GAVE_UP : Verdict.Rule.WRONG_IMAGE, reason);
        }
        return new Verdict(
                finishesOnASoundBus() ? Verdict.Outcome.UNFINISHED : Verdict.Outcome.UNRECOVERABLE,
                gaveUp ? Verdict.Rule.GAVE_UP : Verdict.Rule.NO_IMAGE,
                reason);
    }

    private boolean finishesOnASoundBus() {
        return Rig.finishesOnASoundBus(scenario, sound -> holding(sound, ecu.memory()));
    }

    private void observe(Event event) {
        if (event instanceof EcuEvent.BootDecided decided) {
            watchCounter(decided.scan().entry());
        } else if (event instanceof EcuEvent.JournalWritten written) {
            watchCounter(written.entry());
        } else if (event instanceof EcuEvent.Ready ready) {
            lastStarted =
                    ready.applicationStarted() ? observer.imageIn(ecu.memory().code()) : Running.NOTHING;
            if (ready.applicationStarted()) {
                wiring.events().emit(new DeviceEvent.Started(lastStarted, OptionalLong.empty()));
            }
            if (lastStarted == Running.CORRUPT) {
                lose(CORRUPT_BOOT);
            } else if (ready.applicationStarted()) {
                observer.harmTo(ecu.memory()).ifPresent(this::lose);
            } else if (scenario.setup().mode().install() == Install.DUAL_BANK
                    && ecu.memory().decayedBits() == 0) {
                lose(new Verdict(
                        Verdict.Outcome.UNRECOVERABLE,
                        Verdict.Rule.NO_APPLICATION,
                        "a boot started no application, though the ECU has two banks"));
            }
        }
        wiring.events().emit(event);
    }

    private void watchCounter(JournalEntry entry) {
        SchemeState.Release release = entry.scheme().release();
        if (release.counter() < releaseCounter) {
            lose(new Verdict(
                    Verdict.Outcome.UNRECOVERABLE,
                    Verdict.Rule.COUNTER_LOWERED,
                    "the release counter went from " + releaseCounter + " back to " + release.counter()));
        }
        releaseCounter = release.isRising() ? releaseCounter : release.counter();
    }

    /** A bootloader that breaks a rule of the flash stops for good, and the rest of the vehicle goes on. */
    private void halt(FlashMisuse misuse) {
        lose(new Verdict(
                Verdict.Outcome.UNRECOVERABLE,
                Verdict.Rule.FLASH_MISUSE,
                "the bootloader broke a rule of the flash: " + misuse.getMessage()));
        halted = true;
        lastStarted = Running.NOTHING;
        ecu.cutPower(TearModel.PARTIAL, 0);
    }

    private void lose(Verdict verdict) {
        if (lost == null) {
            lost = verdict;
            wiring.onLost().run();
        }
    }
}
