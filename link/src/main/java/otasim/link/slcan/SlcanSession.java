package otasim.link.slcan;

import java.nio.ByteBuffer;
import otasim.link.can.CanFrame;
import otasim.link.wire.Wire;

/** One wire's part in a bus. */
abstract class SlcanSession implements Wire.Session {
    /** The bus, as a session sees it. */
    interface Hub {
        /** Returns false if the bus has no room for the frame. */
        boolean carry(CanFrame frame, SlcanSession from);

        void leave(SlcanSession session);
    }

    final Wire wire;
    final Hub hub;
    private final LineSplitter lines = new LineSplitter(this::handle);

    SlcanSession(Wire wire, Hub hub) {
        this.wire = wire;
        this.hub = hub;
    }

    abstract void handle(String line);

    /** Passes on a frame from elsewhere on the bus. */
    abstract void forward(CanFrame frame);

    /** This end is about to stop. */
    void closeChannel() {}

    @Override
    public final void received(ByteBuffer bytes) {
        lines.accept(bytes);
    }

    @Override
    public void ended() {
        hub.leave(this);
    }
}
