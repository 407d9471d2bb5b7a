package otasim.sim.rig;

import java.util.ArrayList;
import java.util.List;
import otasim.delta.image.PlacedImage;
import otasim.ecu.Ecu;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.FlashArray;
import otasim.ecu.flash.FlashMemory;
import otasim.gateway.update.UpdateResult;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.clock.Scheduler;
import otasim.link.clock.VirtualClock;
import otasim.link.event.Event;
import otasim.link.event.EventSink;

/** An ECU on the test bench: its power can be cut, and an observer compares its flash with both images at every start. */
public final class BenchEcu {
    /** Weak cells change at the second boot after a cut. */
    private static final int BOOTS_TO_SETTLE = 2;

    /** What a boot starts. */
    public enum Running {
        NOTHING,
        OLD,
        NEW,
        CORRUPT
    }

    private final Scenario scenario;
    private final Ecu.Config config;
    private final Scheduler clock;
    private final EventSink events;
    private final Ecu ecu;
    private Scheduler.Timer powerReturn = Scheduler.Timer.NONE;
    private Running lastStarted = Running.NOTHING;
    private boolean startedCorruptImage;

    public BenchEcu(
            String id,
            Scenario scenario,
            CanIds ids,
            FlashMemory memory,
            Scheduler clock,
            CanBus bus,
            EventSink events) {
        this.scenario = scenario;
        this.clock = clock;
        this.events = events;
        config = new Ecu.Config(
                id,
                scenario.setup().ecu(),
                scenario.setup().link(),
                ids,
                scenario.setup().seed());
        ecu = new Ecu(config, memory, clock, () -> bus.attach(ids.request(), ids.extended()), this::observe);
    }

    public Ecu ecu() {
        return ecu;
    }

    /** The power comes back by itself. A cut while it is off prolongs the outage. */
    public void cut(Cut cut) {
        ecu.cutPower(cut.tear(), cut.tearSeed(config.seed()));
        powerOnAfterOutage();
    }

    /** The flash as this cut would leave it, while this ECU goes on unharmed. */
    public FlashMemory forkAt(Cut cut) {
        return ecu.forkTorn(cut.tear(), cut.tearSeed(config.seed()));
    }

    public boolean hasStartedCorruptImage() {
        return startedCorruptImage;
    }

    /** Judges by the flash and by what further boots start. The gateway's opinion only supplies the reason. */
    public Verdict judge(UpdateResult result) {
        List<Running> laterStarts = startedCorruptImage ? List.of(Running.CORRUPT) : bootAgain();
        if (laterStarts.contains(Running.CORRUPT)) {
            return corruptBoot();
        }
        String reason = result instanceof UpdateResult.Failed failed
                ? failed.reason()
                : "the gateway was told that the update is done, but the ECU does not go on starting the new image";
        if (result instanceof UpdateResult.Updated
                && laterStarts.stream().allMatch(started -> started == Running.NEW)) {
            return Verdict.UPDATED;
        }
        if (!laterStarts.contains(Running.NOTHING)) {
            return new Verdict(Verdict.Outcome.FAILED, reason);
        }
        return new Verdict(finishesOnASoundBus() ? Verdict.Outcome.UNFINISHED : Verdict.Outcome.UNRECOVERABLE, reason);
    }

    /** What the ECU starts once its cells have settled. */
    public Running settledStart() {
        return bootAgain().get(BOOTS_TO_SETTLE - 1);
    }

    /** The bytes in flash where the new image belongs. */
    public byte[] readBack() {
        PlacedImage image = scenario.newImage();
        return ecu.memory().code().peek(image.leadBytes(), image.flat().length - image.leadBytes());
    }

    static Verdict corruptBoot() {
        return new Verdict(
                Verdict.Outcome.CORRUPT_BOOT, "the ECU started an image that is neither the old one nor the new one");
    }

    void powerOnAfterOutage() {
        powerReturn.cancel();
        powerReturn = clock.schedule(Cut.OUTAGE_NANOS, ecu::powerOn);
    }

    private boolean finishesOnASoundBus() {
        Setup sound = scenario.setup().withoutFrameFaults();
        return !sound.equals(scenario.setup())
                && Rig.start(scenario.with(sound), ecu.memory().fork(), TimedSink.NONE)
                        .runToEnd()
                        .isUpdated();
    }

    private List<Running> bootAgain() {
        VirtualClock laterClock = new VirtualClock();
        VirtualBus idleBus = new VirtualBus(laterClock, config.link().bus(), 0, EventSink.NONE);
        BenchEcu later = new BenchEcu(
                config.id(), scenario, config.ids(), ecu.memory().fork(), laterClock, idleBus, EventSink.NONE);
        List<Running> starts = new ArrayList<>();
        for (int boot = 0; boot < BOOTS_TO_SETTLE; boot++) {
            later.cut(Cut.at(laterClock.nowNanos()));
            laterClock.runAll();
            starts.add(later.lastStarted);
        }
        return starts;
    }

    private void observe(Event event) {
        if (event instanceof EcuEvent.Ready ready) {
            lastStarted = ready.applicationStarted() ? imageInFlash() : Running.NOTHING;
            startedCorruptImage |= lastStarted == Running.CORRUPT;
        }
        events.emit(event);
    }

    private Running imageInFlash() {
        FlashArray code = ecu.memory().code();
        if (code.holds(scenario.newImage().flat())) {
            return Running.NEW;
        }
        return code.holds(scenario.oldImage().flat()) ? Running.OLD : Running.CORRUPT;
    }
}
