package otasim.link.slcan;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanBus;
import otasim.link.can.CanFrame;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.transport.Role;

/** The sessions on one bus. It passes each frame to everyone but its sender. */
final class Sessions implements SlcanSession.Hub, CanBus {
    private final List<SlcanSession> joined = new CopyOnWriteArrayList<>();
    private final Scheduler scheduler;
    private final VirtualBus pacer;
    private final Role farEnd;

    Sessions(Scheduler scheduler, VirtualBus pacer, Role farEnd) {
        this.scheduler = scheduler;
        this.pacer = pacer;
        this.farEnd = farEnd;
        pacer.onFrameForFarEnd(frame -> joined.forEach(session -> session.forward(frame)));
    }

    SlcanSession join(SlcanSession session) {
        joined.add(session);
        return session;
    }

    boolean isEmpty() {
        return joined.isEmpty();
    }

    void closeChannels() {
        joined.forEach(SlcanSession::closeChannel);
    }

    @Override
    public FramePort attach(int receiveId, boolean extended) {
        FramePort port = pacer.attach(receiveId, extended);
        return farEnd == Role.ECU ? new HeldPort(port, scheduler, this::afterWriting) : port;
    }

    /** A host has one adapter, or none. */
    private void afterWriting(Runnable task) {
        if (!joined.isEmpty() && joined.get(0) instanceof HostSession host) {
            host.afterWriting(task);
        } else {
            task.run();
        }
    }

    @Override
    public boolean carry(CanFrame frame, SlcanSession from) {
        if (!pacer.acceptFromFarEnd(frame, farEnd == Role.ECU)) {
            return false;
        }
        for (SlcanSession session : joined) {
            if (session != from) {
                session.forward(frame);
            }
        }
        return true;
    }

    @Override
    public void leave(SlcanSession session) {
        joined.remove(session);
    }
}
