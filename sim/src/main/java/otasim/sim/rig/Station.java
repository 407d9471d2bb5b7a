package otasim.sim.rig;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.gateway.schedule.EcuOutcome;
import otasim.gateway.schedule.ScheduleEvent;
import otasim.gateway.schedule.ScheduledUpdate;
import otasim.gateway.update.UpdateEvent;
import otasim.gateway.update.UpdateResult;
import otasim.link.bus.BusEvent;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.clock.Scheduler;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.uds.Fault;
import otasim.sim.text.Quoted;
import otasim.sim.vehicle.VehicleEcu;

/** One ECU's place in a running car: its device, and the account of its part. */
final class Station implements EventSink {
    private static final long NOT_YET = -1;

    private final EcuScenario scenario;
    private final Scheduler clock;
    private final CanBus bus;
    private final TimedSink listener;
    private final Device device;
    private long startNanos = NOT_YET;
    private long endNanos;
    private long busNanos;
    private Optional<String> waitedFor = Optional.empty();
    private @Nullable EcuOutcome outcome;

    Station(EcuScenario scenario, FaultPlan faults, Scheduler clock, CanBus bus, TimedSink observer) {
        this.scenario = scenario;
        this.clock = clock;
        this.bus = bus;
        if (scenario instanceof EcuScenario.Simulated simulated) {
            Ledger ledger = new Ledger(simulated.scenario(), scenario.ecu().ids());
            TimedSink both = ledger.and(observer);
            listener = both;
            device = new EmulatedDevice(
                    simulated, faults, clock, bus, ledger, event -> both.on(clock.nowNanos(), event));
        } else {
            listener = observer;
            device = new StandInDevice((EcuScenario.SizesOnly) scenario, clock, bus);
        }
    }

    String id() {
        return scenario.ecu().id();
    }

    /** What a gateway that has just booted makes of this ECU. */
    ScheduledUpdate update(Scheduler power) {
        VehicleEcu ecu = scenario.ecu();
        LinkProfile link = ecu.setup().link();
        CanIds ids = ecu.ids();
        Transport transport = link.testerTransport(power, bus.attach(ids.response(), ids.extended()), ids);
        return new ScheduledUpdate(
                ecu.id(), ecu.bus(), link, transport, device.job(), ecu.after(), this, device.nanosPerByte());
    }

    void cut(Cut cut) {
        if (cut.strikes(id())) {
            emit(new PowerEvent.CutBegins(cut));
            device.cut(cut);
        } else if (cut.target() != Cut.Target.ECU) {
            emit(new PowerEvent.CutBegins(new Cut(cut.atNanos(), cut.tear(), Cut.Target.GATEWAY)));
        }
    }

    @Override
    public void emit(Event event) {
        long nanos = clock.nowNanos();
        if (event instanceof BusEvent.FrameSent sent) {
            busNanos += sent.durationNanos();
        } else if (event instanceof ScheduleEvent.Started started && startNanos == NOT_YET) {
            startNanos = nanos;
            waitedFor = started.waitedFor();
        } else if (event instanceof UpdateEvent.TransferStarted) {
            outcome = null;
        } else if (event instanceof ScheduleEvent.Ended ended && (outcome == null || !outcome.isUpdated())) {
            // A gateway that has restarted asks again, but an ECU that was done by then keeps its end.
            outcome = ended.outcome();
            endNanos = nanos;
        }
        listener.on(nanos, event);
    }

    boolean wasTried() {
        return outcome instanceof EcuOutcome.Tried;
    }

    /** After the run. */
    Device.Finding judge() {
        EcuOutcome last = Objects.requireNonNull(outcome);
        return device.judge(
                last instanceof EcuOutcome.Skipped skipped
                        ? new UpdateResult.Failed(
                                "it was left alone, because " + Quoted.of(skipped.blockedBy())
                                        + " must come first and was not updated",
                                Fault.NONE)
                        : ((EcuOutcome.Tried) last).result());
    }

    EcuRun result(Device.Finding finding) {
        long fromNanos = startNanos == NOT_YET ? endNanos : startNanos;
        return new EcuRun(
                scenario,
                finding.verdict(),
                fromNanos,
                endNanos,
                waitedFor,
                busNanos,
                finding.running(),
                device.details(finding.verdict(), endNanos - fromNanos));
    }
}
