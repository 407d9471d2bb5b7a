package otasim.link.slcan;

import java.util.function.Consumer;
import otasim.link.can.CanFrame;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;

/** A port whose frame counts as sent only once the adapter has been given it, so that a slow adapter runs down no timeout. */
final class HeldPort implements FramePort {
    private final FramePort paced;
    private final Scheduler scheduler;
    private final Consumer<Runnable> afterWriting;
    private boolean open = true;

    /** {@code afterWriting} runs a task once no frame waits for the adapter. */
    HeldPort(FramePort paced, Scheduler scheduler, Consumer<Runnable> afterWriting) {
        this.paced = paced;
        this.scheduler = scheduler;
        this.afterWriting = afterWriting;
    }

    @Override
    public void send(CanFrame frame, Runnable whenSent) {
        Runnable unlessClosed = () -> {
            if (open) {
                whenSent.run();
            }
        };
        // The pacer calls back just before it passes the frame on.
        paced.send(frame, () -> scheduler.schedule(0, () -> afterWriting.accept(unlessClosed)));
    }

    @Override
    public void alsoHear(int id, boolean extended) {
        paced.alsoHear(id, extended);
    }

    @Override
    public void onFrame(Consumer<CanFrame> receiver) {
        paced.onFrame(receiver);
    }

    @Override
    public void close() {
        open = false;
        paced.close();
    }
}
