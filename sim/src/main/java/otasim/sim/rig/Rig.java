package otasim.sim.rig;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import otasim.ecu.Ecu;
import otasim.ecu.Factory;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashMisuse;
import otasim.ecu.flash.TearModel;
import otasim.gateway.update.UdsClient;
import otasim.gateway.update.UpdateResult;
import otasim.gateway.update.Updater;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.clock.Scheduler;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;

/** One run of one update, which the caller advances and cuts as it likes. */
public final class Rig implements TestRun {
    private static final String ECU_ID = "ecu";

    private final Scenario scenario;
    private final VirtualClock clock;
    private final EventSink events;
    private final BenchEcu ecu;
    private final BenchGateway gateway;
    private @Nullable UpdateResult result;
    private @Nullable Verdict verdict;

    private Rig(Scenario scenario, FlashMemory memory, long startNanos, TimedSink sink) {
        this.scenario = scenario;
        clock = new VirtualClock(startNanos);
        events = event -> sink.on(clock.nowNanos(), event);
        LinkProfile link = scenario.setup().link();
        VirtualBus bus = new VirtualBus(clock, link.bus(), scenario.setup().seed(), events);
        ecu = new BenchEcu(ECU_ID, scenario, link.idsFor(0), memory, clock, bus, events);
        gateway = new BenchGateway(clock, events, power -> startUpdater(power, bus));
    }

    /** The flash of an ECU that left the factory with the old image. */
    public static FlashMemory factoryFlash(Scenario scenario) {
        return Factory.program(scenario.setup().ecu(), scenario.oldImage());
    }

    /** At time zero: the ECU is running, and the gateway sends its first request. */
    public static Rig start(Scenario scenario, FlashMemory memory, TimedSink sink) {
        Rig rig = new Rig(scenario, memory, 0, sink);
        rig.ecu.ecu().startRunning();
        rig.gateway.start();
        return rig;
    }

    /**
     * The run as it would go on if gateway and ECU both lost power now; this one is untouched. Flash is all that survives
     * such a cut, so nothing else needs copying.
     */
    public Rig forkWithCut(TearModel tear, TimedSink sink) {
        Rig fork = new Rig(scenario, ecu.forkAt(new Cut(nowNanos(), tear, Cut.Target.BOTH)), nowNanos(), sink);
        fork.ecu.powerOnAfterOutage();
        fork.gateway.cut();
        return fork;
    }

    @Override
    public long nowNanos() {
        return clock.nowNanos();
    }

    public Ecu ecu() {
        return ecu.ecu();
    }

    /** Runs everything due by then. False means that the run has ended, and the clock stands at its end. */
    public boolean runUntil(long nanos) {
        while (step(nanos)) {}
        if (verdict == null) {
            clock.runUntil(nanos);
        }
        return verdict == null;
    }

    @Override
    public boolean step() {
        if (!step(Long.MAX_VALUE) && verdict == null) {
            throw new IllegalStateException("the gateway waits for nothing, yet has no result");
        }
        return verdict == null;
    }

    @Override
    public boolean cut(Cut cut) {
        if (!runUntil(cut.atNanos())) {
            return false;
        }
        events.emit(new PowerEvent.CutBegins(cut));
        if (cut.target() != Cut.Target.GATEWAY) {
            ecu.cut(cut);
        }
        if (cut.target() != Cut.Target.ECU) {
            gateway.cut();
        }
        return true;
    }

    @Override
    public Verdict runToEnd() {
        while (step()) {}
        return Objects.requireNonNull(verdict);
    }

    byte[] readBack() {
        return ecu.readBack();
    }

    private List<Transport> startUpdater(Scheduler power, CanBus bus) {
        LinkProfile link = scenario.setup().link();
        CanIds ids = link.idsFor(0);
        Transport transport = link.testerTransport(power, bus.attach(ids.response(), ids.extended()), ids);
        new Updater(power, UdsClient.over(transport, power, link), scenario.job(), events, ended -> result = ended)
                .start();
        return List.of(transport);
    }

    private boolean step(long limitNanos) {
        if (verdict != null) {
            return false;
        }
        try {
            if (!clock.runNext(limitNanos)) {
                return false;
            }

            if (ecu.hasStartedCorruptImage()) {
                verdict = BenchEcu.corruptBoot();
            } else if (result != null) {
                verdict = ecu.judge(result);
            }
        } catch (FlashMisuse e) {
            verdict = Verdict.of(e);
        }
        return verdict == null;
    }
}
