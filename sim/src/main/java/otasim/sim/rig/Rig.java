package otasim.sim.rig;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import otasim.ecu.install.SelfTest;
import otasim.gateway.schedule.EcuOutcome;
import otasim.gateway.schedule.Rollout;
import otasim.gateway.schedule.ScheduleEvent;
import otasim.gateway.schedule.ScheduledUpdate;
import otasim.gateway.update.UpdateEvent;
import otasim.gateway.update.UpdateResult;
import otasim.link.bus.BusEvent;
import otasim.link.bus.FrameFaults;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanIds;
import otasim.link.clock.Scheduler;
import otasim.link.clock.VirtualClock;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.uds.Fault;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.fault.PowerEvent;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.text.Quoted;
import otasim.sim.vehicle.VehicleEcu;

/**
 * One run of a vehicle's update, which the caller advances and cuts as it likes. The buses, a {@link Device} for each ECU
 * and the gateway's real schedule all run on one virtual clock. The run ends when the gateway is through and every
 * device is at rest, or when every device is lost.
 */
public final class Rig {
    /** One ECU's place in the rig. */
    private final class Node implements EventSink {
        final VehicleEcu ecu;
        final Tap tap;
        final TimedSink listener;
        final Device device;

        @Nullable
        EcuOutcome outcome;

        Node(VehicleEcu ecu, Device.Snapshot snapshot, Tap tap, TimedSink listener) {
            this.ecu = ecu;
            this.tap = tap;
            this.listener = listener;
            device = snapshot.connect(
                    new Device.Wiring(clock, tap.bus, this, () -> ended |= ++lostDevices == nodes.size()));
        }

        @Override
        public void emit(Event event) {
            if (event instanceof UpdateEvent.Requested) {
                tap.lastAsked = this;
            } else if (event instanceof UpdateEvent.TransferStarted) {
                outcome = null;
            } else if (event instanceof ScheduleEvent.Ended end) {
                // A gateway that has restarted asks again, but an ECU that was done by then keeps its end.
                if (outcome != null && outcome.isUpdated() && !end.outcome().isRolledBack()) {
                    return;
                }
                // A group's way back ends every member with one reason, but the one that caused it keeps its own.
                if (!(hasFailedSelfTest() && end.outcome().isRolledBack())) {
                    outcome = end.outcome();
                }
            }
            listener.on(clock.nowNanos(), event);
        }

        boolean hasFailedSelfTest() {
            return outcome != null && outcome.isRolledBack() && ecu.setup().get(Settings.SELF_TEST) != SelfTest.PASS;
        }

        boolean hasGateway() {
            return ecu.hasGateway();
        }

        /** What a gateway that has just booted makes of this ECU. */
        ScheduledUpdate update(Scheduler power) {
            LinkProfile link = ecu.setup().link();
            CanIds ids = ecu.ids();
            Transport transport = link.testerTransport(power, tap.bus.attach(ids.response(), ids.extended()), ids);
            return new ScheduledUpdate(
                    ecu.id(),
                    ecu.bus(),
                    link,
                    transport,
                    device.job(),
                    ecu.after(),
                    this,
                    device.nanosPerByte(),
                    ecu.setup().given(Settings.GROUP));
        }

        Device.Finding judge() {
            if (outcome instanceof EcuOutcome.Tried tried) {
                return device.judge(tried.result());
            }
            String reason = outcome instanceof EcuOutcome.Skipped skipped
                    ? "it was left alone, because " + Quoted.of(skipped.blockedBy())
                            + " must come first and was not updated"
                    : "the run ended before its update did";
            Device.Finding found = device.judge(new UpdateResult.Failed(reason, Fault.NONE));
            Verdict verdict = found.verdict();
            // A device that was never asked has no advice to add about its silence.
            return outcome instanceof EcuOutcome.Skipped && verdict.rule().equals(Optional.of(Verdict.Rule.GAVE_UP))
                    ? new Device.Finding(new Verdict(verdict.outcome(), verdict.rule(), reason), found.running())
                    : found;
        }
    }

    /** Passes each frame of a bus to the bus's listener, and to the ECU that it belongs to. */
    private final class Tap implements EventSink {
        final Map<Integer, Node> nodesByCanId = new HashMap<>();
        final TimedSink listener;
        final VirtualBus bus;
        final int functionalId;
        final OtherEcus others;

        /** Functional frames count for this ECU: only one that has the bus to itself is sent any. */
        @Nullable
        Node lastAsked;

        Tap(LinkProfile link, long seed, TimedSink listener) {
            this.listener = listener;
            bus = new VirtualBus(clock, link.bus(), seed, this);
            functionalId = link.functionalId();
            others = new OtherEcus(bus, link);
        }

        @Override
        public void emit(Event event) {
            listener.on(clock.nowNanos(), event);
            if (event instanceof BusEvent.FrameSent sent && sent.fate() != BusEvent.Fate.BACKGROUND) {
                Node node = nodesByCanId.get(sent.frame().id());
                if (node != null) {
                    node.emit(event);
                } else if (sent.frame().id() == functionalId) {
                    others.hearFunctional(sent);
                    if (lastAsked != null) {
                        lastAsked.emit(event);
                    }
                }
            }
        }
    }

    private final VehicleScenario scenario;
    private final VirtualClock clock;
    private final List<Node> nodes = new ArrayList<>();
    private final SimulatedGateway gateway;
    private List<Device.Finding> findings = List.of();
    private int lostDevices;
    private boolean gatewayIsThrough;
    private boolean ended;

    private Rig(VehicleScenario scenario, List<Device.Snapshot> devices, long startNanos, RigListener listener) {
        this.scenario = scenario;
        clock = new VirtualClock(startNanos);
        Map<String, Tap> taps = new HashMap<>();
        for (VehicleEcu ecu : scenario.vehicle().ecus()) {
            long busSeed = ecu.setup().seed() + taps.size();
            Tap tap =
                    taps.computeIfAbsent(ecu.bus(), name -> new Tap(ecu.setup().link(), busSeed, listener.bus(name)));
            Node node = new Node(ecu, devices.get(nodes.size()), tap, listener.ecu(ecu.id()));
            tap.nodesByCanId.put(ecu.ids().request(), node);
            tap.nodesByCanId.put(ecu.ids().response(), node);
            nodes.add(node);
        }
        gateway = new SimulatedGateway(clock, event -> nodes.forEach(node -> node.emit(event)), this::startSchedule);
        gatewayIsThrough = nodes.stream().noneMatch(Node::hasGateway);
    }

    /** The device that stands for each ECU, as it is before the update. */
    public static List<Device.Snapshot> devicesOf(VehicleScenario scenario, FaultPlan faults) {
        return scenario.ecus().stream()
                .map(part -> part instanceof EcuScenario.Simulated real
                        ? deviceOf(real, faults.failingBlocksOf(real.ecu().id()))
                        : SizesOnlyEcu.of((EcuScenario.SizesOnly) part))
                .toList();
    }

    /** Whether an update that a faulty bus has stopped finishes on a sound one. {@code device} gives the ECU as it is now. */
    static boolean finishesOnASoundBus(Scenario scenario, Function<EcuScenario.Simulated, Device.Snapshot> device) {
        if (scenario.setup().link().bus().faults().equals(FrameFaults.NONE)) {
            return false;
        }
        VehicleScenario sound =
                VehicleScenario.ofOne(scenario.with(scenario.setup().withoutFrameFaults()));
        return start(sound, List.of(device.apply(sound.simulated().get(0))), RigListener.NONE)
                .runToEnd()
                .isAsExpected();
    }

    /** At time zero: every ECU is running, and the gateway sends its first request. */
    public static Rig start(VehicleScenario scenario, List<Device.Snapshot> devices, RigListener listener) {
        Rig rig = new Rig(scenario, devices, 0, listener);
        rig.nodes.forEach(node -> node.device.startRunning());
        if (!rig.gatewayIsThrough) {
            rig.gateway.start();
        }
        return rig;
    }

    /**
     * The run as it would go on after this cut, made now; this run is untouched. Only the devices are copied, so it is
     * empty if anything else outlives the cut: a side that keeps its power, or a bus's background traffic and random faults.
     */
    public Optional<Rig> fork(Cut cut, RigListener listener) {
        boolean strikesAll = cut.target() == Cut.Target.BOTH && cut.ecu().isEmpty();
        if (!strikesAll
                || !nodes.stream()
                        .allMatch(node -> node.ecu.setup().link().bus().isTimeInvariant())) {
            return Optional.empty();
        }
        List<Device.Snapshot> devices = nodes.stream()
                .flatMap(node -> node.device.flash().stream())
                .map(flash -> flash.snapshotAt(cut))
                .toList();
        if (devices.size() < nodes.size()) {
            return Optional.empty();
        }
        Rig fork = new Rig(scenario, devices, nowNanos(), listener);
        fork.nodes.forEach(node -> node.device.startAfterOutage());
        if (gatewayIsThrough) {
            IntStream.range(0, nodes.size()).forEach(i -> fork.nodes.get(i).outcome = nodes.get(i).outcome);
            fork.leaveDevicesAlone();
        } else {
            fork.gateway.cut();
        }
        return Optional.of(fork);
    }

    public long nowNanos() {
        return clock.nowNanos();
    }

    /** That of the ECU at this place in the vehicle. */
    public Device device(int index) {
        return nodes.get(index).device;
    }

    /** Runs one task. False means that the run has ended. */
    public boolean step() {
        if (!ended && !runNext(Long.MAX_VALUE)) {
            throw new IllegalStateException("the gateway waits for nothing, yet has no result");
        }
        return !ended;
    }

    /** Runs everything due by then. False means that the run has ended, and the clock stands at its end. */
    public boolean runUntil(long nanos) {
        while (!ended && runNext(nanos)) {}
        if (!ended) {
            clock.runUntil(nanos);
        }
        return !ended;
    }

    /** Runs up to the cut and makes it, unless the run ends first. */
    public boolean cut(Cut cut) {
        if (!runUntil(cut.atNanos())) {
            return false;
        }
        for (Node node : nodes) {
            if (cut.strikes(node.ecu.id())) {
                node.emit(new PowerEvent.CutBegins(cut));
                node.device.cut(cut);
            } else if (cut.target().stopsGateway()) {
                node.emit(new PowerEvent.CutBegins(new Cut(cut.atNanos(), cut.tear(), Cut.Target.GATEWAY)));
            }
        }
        if (cut.target().stopsGateway() && !gatewayIsThrough) {
            gateway.cut();
        }
        return true;
    }

    /** Runs to the end, and gives what became of each ECU. */
    public List<Device.Finding> findings() {
        while (step()) {}
        if (findings.isEmpty()) {
            Set<String> leftAlone = nodes.stream()
                    .filter(node -> node.outcome instanceof EcuOutcome.Skipped)
                    .map(node -> node.ecu.id())
                    .collect(Collectors.toSet());
            findings = Expectations.check(
                    scenario.vehicle(), nodes.stream().map(Node::judge).toList(), leftAlone);
        }
        return findings;
    }

    /** The worst of the ECUs' verdicts, with the reason of the ECU that caused it. */
    public Verdict runToEnd() {
        int worst = worstEcu(any -> true);
        int cause = causeOf(worst);
        Verdict verdict = findings().get(worst).verdict();
        if (cause != worst) {
            verdict = new Verdict(
                    verdict.outcome(),
                    verdict.rule(),
                    findings().get(cause).verdict().reason() + ", and "
                            + Quoted.of(nodes.get(worst).ecu.id()) + " was left alone");
        }
        return scenario.vehicle().isCar()
                ? verdict.concerning(nodes.get(cause).ecu.id())
                : verdict;
    }

    /** Runs to the end. This is the ECU that fares worst, unless that one was merely left alone because of another. */
    int causingEcu() {
        return causeOf(worstEcu(any -> true));
    }

    private int causeOf(int worst) {
        boolean isOnlyLeftAlone = nodes.get(worst).outcome instanceof EcuOutcome.Skipped
                && findings().get(worst).verdict().outcome() == Verdict.Outcome.FAILED;
        if (!isOnlyLeftAlone) {
            return worst;
        }
        int tried = worstEcu(node -> !(node.outcome instanceof EcuOutcome.Skipped));
        return findings().get(tried).verdict().isUpdated() ? worst : tried;
    }

    /** Of equally bad verdicts, the first that was tried explains the others, and in a group the one that failed its self-test. */
    private int worstEcu(Predicate<Node> among) {
        List<Device.Finding> found = findings();
        return IntStream.range(0, nodes.size())
                .filter(i -> among.test(nodes.get(i)))
                .boxed()
                .max(Comparator.<Integer, Boolean>comparing(
                                i -> !found.get(i).verdict().isAsExpected())
                        .thenComparing(i -> found.get(i).verdict().outcome())
                        .thenComparing(i -> nodes.get(i).outcome instanceof EcuOutcome.Tried)
                        .thenComparing(i -> nodes.get(i).hasFailedSelfTest()))
                .orElseThrow();
    }

    private static Device.Snapshot deviceOf(EcuScenario.Simulated part, List<FaultPlan.FailingBlock> failingBlocks) {
        return part.ecu()
                .setup()
                .ownBootloader()
                .map(own -> ProgramEcu.fromFactory(part, own, failingBlocks))
                .orElseGet(() -> EmulatedEcu.fromFactory(part, failingBlocks));
    }

    private boolean runNext(long limitNanos) {
        boolean hasRun = clock.runNext(limitNanos);
        ended |= gatewayIsThrough && areAllAtRest();
        return hasRun;
    }

    private boolean areAllAtRest() {
        for (Node node : nodes) {
            if (!node.device.isAtRest()) {
                return false;
            }
        }
        return true;
    }

    /** A gateway that is through has stored that, and does not begin again after a cut. */
    private void leaveDevicesAlone() {
        gatewayIsThrough = true;
        nodes.forEach(node -> node.device.leaveAlone());
    }

    private List<Transport> startSchedule(Scheduler power) {
        List<ScheduledUpdate> updates = nodes.stream()
                .filter(Node::hasGateway)
                .map(node -> node.update(power))
                .toList();
        new Rollout(power, updates, scenario.vehicle().pacing(), outcomes -> leaveDevicesAlone()).start();
        return updates.stream().map(ScheduledUpdate::transport).toList();
    }
}
