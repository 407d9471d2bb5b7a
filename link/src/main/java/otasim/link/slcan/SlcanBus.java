package otasim.link.slcan;

import java.io.IOException;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.link.bus.BusEvent;
import otasim.link.bus.BusSettings;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanBus;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.event.EventSink;
import otasim.link.live.LiveScheduler;
import otasim.link.transport.Role;
import otasim.link.wire.Reconnector;
import otasim.link.wire.TcpListener;
import otasim.link.wire.Wire;
import otasim.link.wire.WireAddress;
import otasim.link.wire.WireEvent;
import otasim.link.wire.WireSource;

/**
 * A bus that reaches beyond this process, over SLCAN. Frames of both directions pass through a {@link VirtualBus}, which paces
 * them to the link's budget. A frame sent while nobody is connected is lost.
 *
 * <p>It emits {@link BusEvent}s and {@link WireEvent}s. Any thread may open and close it; ports belong to the scheduler's
 * event loop, which must be a NIO one.
 */
public final class SlcanBus implements CanBus, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SlcanBus.class);
    private static final long CLOSE_TIMEOUT_MILLIS = 2000;

    private final LiveScheduler scheduler;
    private final Sessions sessions;
    private final WireSource wires;

    private SlcanBus(LiveScheduler scheduler, Sessions sessions, WireSource wires) {
        this.scheduler = scheduler;
        this.sessions = sessions;
        this.wires = wires;
    }

    /**
     * The ECUs' end, which looks like a CAN adapter: it listens on a TCP address, or opens a serial device.
     *
     * @throws IOException with a message for the user, if the TCP address cannot be bound
     */
    public static SlcanBus adapter(
            LiveScheduler scheduler, WireAddress address, BusSettings bus, long seed, EventSink events)
            throws IOException {
        Sessions sessions = new Sessions(scheduler, pacer(scheduler, bus, seed, events), Role.TESTER);
        Function<Wire, Wire.Session> start =
                wire -> sessions.join(new AdapterSession(wire, sessions, scheduler::nowNanos));
        return new SlcanBus(
                scheduler,
                sessions,
                address instanceof WireAddress.Tcp tcp
                        ? new TcpListener(scheduler.loop(), tcp, start, events)
                        : new Reconnector(scheduler.loop(), address, start, events));
    }

    /** The gateway's end, which drives a CAN adapter: it connects to a TCP address, or opens a serial device. */
    public static SlcanBus host(
            LiveScheduler scheduler, WireAddress address, BusSettings bus, long seed, EventSink events) {
        if (address instanceof WireAddress.Serial && !HostSession.canSetRates(bus)) {
            LOG.warn("SLCAN has no command for this link's bit rate; a real adapter keeps the rate it has");
        }
        Sessions sessions = new Sessions(scheduler, pacer(scheduler, bus, seed, events), Role.ECU);
        Function<Wire, Wire.Session> start = wire -> sessions.join(new HostSession(
                wire,
                sessions,
                scheduler,
                System::nanoTime,
                bus,
                fault -> LOG.warn("The CAN adapter at {} {}", address, fault)));
        return new SlcanBus(scheduler, sessions, new Reconnector(scheduler.loop(), address, start, events));
    }

    /** A live bus has real background traffic or none, so the profile's is not made up: it only narrows the share. */
    public static VirtualBus pacer(Scheduler scheduler, BusSettings bus, long seed, EventSink events) {
        return new VirtualBus(scheduler, bus.withBackgroundAsShare(), seed, events);
    }

    @Override
    public FramePort attach(int receiveId, boolean extended) {
        return sessions.attach(receiveId, extended);
    }

    /** With the port that was really bound, if 0 was asked for. */
    public WireAddress address() {
        return wires.address();
    }

    /** Whether a TCP connection stands or the device is open. Only an answer shows that an ECU is there. */
    public boolean isConnected() {
        return !sessions.isEmpty();
    }

    /** From another thread it waits, so that no client slips in while the caller goes on to stop the event loop. */
    @Override
    public void close() {
        if (scheduler.loop().inEventLoop()) {
            closeOnLoop();
        } else if (!scheduler.loop().isShuttingDown()) {
            scheduler.loop().submit(this::closeOnLoop).awaitUninterruptibly(CLOSE_TIMEOUT_MILLIS);
        }
    }

    private void closeOnLoop() {
        sessions.closeChannels();
        wires.close();
    }
}
