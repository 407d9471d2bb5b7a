package otasim.sim.rig;

import java.util.List;
import java.util.function.Function;
import otasim.link.clock.PowerDomain;
import otasim.link.clock.Scheduler;
import otasim.link.event.EventSink;
import otasim.link.transport.Transport;
import otasim.sim.fault.Cut;
import otasim.sim.fault.PowerEvent;

/** A gateway whose power can be cut. It remembers nothing but its jobs, which a real one keeps in its store. */
final class SimulatedGateway {
    /** From power until its first frame. An assumption. */
    static final long BOOT_NANOS = 200_000_000;

    private final Scheduler clock;
    private final EventSink events;
    private final Function<Scheduler, List<Transport>> program;
    private PowerDomain power;
    private List<Transport> transports = List.of();

    /** At each boot, {@code program} starts the jobs on the given scheduler, and returns the transports that it opened. */
    SimulatedGateway(Scheduler clock, EventSink events, Function<Scheduler, List<Transport>> program) {
        this.clock = clock;
        this.events = events;
        this.program = program;
        power = new PowerDomain(clock);
    }

    void start() {
        transports = program.apply(power);
    }

    void cut() {
        power.switchOff();
        transports.forEach(Transport::close);
        transports = List.of();
        power = new PowerDomain(clock);
        power.schedule(Cut.OUTAGE_NANOS + BOOT_NANOS, () -> {
            events.emit(new PowerEvent.GatewayRestarted());
            start();
        });
    }
}
