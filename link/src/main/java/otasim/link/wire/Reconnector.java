package otasim.link.wire;

import io.netty.channel.EventLoop;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import otasim.link.event.EventSink;

/** Connects, or opens the device, and does so again whenever that fails or the wire is lost. */
public final class Reconnector implements WireSource, Wire.Owner {
    private static final long RETRY_MILLIS = 100;

    private final EventLoop loop;
    private final WireAddress address;
    private final Function<Wire, Wire.Session> sessions;
    private final EventSink events;
    private @Nullable Wire wire;
    private String toldReason = "";
    private boolean closed;

    public Reconnector(EventLoop loop, WireAddress address, Function<Wire, Wire.Session> sessions, EventSink events) {
        this.loop = loop;
        this.address = address;
        this.sessions = sessions;
        this.events = events;
        loop.execute(this::dial);
    }

    private void dial() {
        if (closed) {
            return;
        }
        if (address instanceof WireAddress.Tcp tcp) {
            wire = TcpWire.connect(loop, tcp, this);
        } else if (address instanceof WireAddress.Serial serial) {
            SerialLibrary.PROBLEM.ifPresentOrElse(this::lost, () -> wire = SerialWire.open(loop, serial, this));
        }
    }

    @Override
    public Wire.Session opened(Wire opened) {
        toldReason = "";
        Wire.Session session = sessions.apply(opened);
        events.emit(new WireEvent.Connected(address));
        return session;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // dial reports its failures here
    public void lost(String reason) {
        if (closed || loop.isShuttingDown()) {
            return;
        }
        if (!reason.equals(toldReason)) {
            toldReason = reason;
            events.emit(new WireEvent.Disconnected(address, reason));
        }
        loop.schedule(this::dial, RETRY_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public WireAddress address() {
        return address;
    }

    @Override
    public void close() {
        closed = true;
        if (wire != null) {
            wire.hangUp("this end is stopping");
        }
    }
}
