package otasim.link.slcan;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import otasim.link.can.CanFrame;
import otasim.link.clock.Scheduler;
import otasim.link.wire.Wire;

/**
 * Hands frames to a CAN adapter in order, and sends again those that it refuses.
 *
 * <p>A refused frame can be sent again only while no later one has been written, so each frame waits for the receipt of
 * the one before. That costs a round trip a frame, which is more than a frame takes on a fast bus. An adapter that has
 * refused nothing for long is therefore trusted, and gets its frames without that wait.
 */
final class TransmitQueue implements Receipts.Listener {
    static final int MAX_TRIES = 10;
    static final int FRAMES_TO_EARN_TRUST = 500;
    static final int FRAMES_TO_REGAIN_TRUST = 10_000;

    /** An adapter that was reset behind a serial line refuses all frames until it is opened again. */
    private static final int TRIES_BEFORE_REOPENING = 4;

    private static final long FIRST_PAUSE_NANOS = 1_000_000;
    private static final int MAX_WAITING_FRAMES = 1_024;

    private final Scheduler scheduler;
    private final LongSupplier wallNanos;
    private final Receipts receipts;
    private final RefusalLog log;
    private final Queue<CanFrame> waiting = new ArrayDeque<>();
    private final Queue<Runnable> heldSenders = new ArrayDeque<>();
    private Scheduler.Timer pause = Scheduler.Timer.NONE;
    private int framesUntilTrusted = FRAMES_TO_EARN_TRUST;
    private @Nullable CanFrame newest;
    private boolean newestIsRefused;
    private int tries;
    private long firstTryNanos;
    /** How much later than planned the newest frame left. The next is delayed as much, to keep the receiver's STmin. */
    private long slipNanos;

    TransmitQueue(Wire wire, Scheduler scheduler, LongSupplier wallNanos, String openCommands, RefusalLog log) {
        this.scheduler = scheduler;
        this.wallNanos = wallNanos;
        this.log = log;
        receipts = new Receipts(wire, scheduler, wallNanos, openCommands, this);
        receipts.open();
    }

    /** Senders wait in {@link #whenEmpty}, so only a flood of frames that each need an answer can fill the queue. */
    void add(CanFrame frame) {
        if (waiting.size() < MAX_WAITING_FRAMES) {
            waiting.add(frame);
            proceed();
        }
    }

    /** Runs the task once all frames so far have been written. */
    void whenEmpty(Runnable task) {
        if (waiting.isEmpty() || heldSenders.size() == MAX_WAITING_FRAMES) {
            task.run();
        } else {
            heldSenders.add(task);
        }
    }

    void hear(String line) {
        receipts.hear(line);
    }

    /** The wire has ended, and the frames that wait are lost. */
    void stop() {
        receipts.stop();
        pause.cancel();
        waiting.clear();
        releaseSenders();
    }

    @Override
    public void proceed() {
        while (mayWrite() && (newestIsRefused || !waiting.isEmpty())) {
            if (newestIsRefused) {
                newestIsRefused = false;
                slipNanos = wallNanos.getAsLong() - firstTryNanos;
                tryNewest();
            } else if (slipNanos > 0) {
                pauseFor(slipNanos);
                slipNanos = 0;
            } else {
                newest = waiting.remove();
                tries = 0;
                firstTryNanos = wallNanos.getAsLong();
                framesUntilTrusted = Math.max(0, framesUntilTrusted - 1);
                tryNewest();
            }
        }
        if (waiting.isEmpty()) {
            releaseSenders();
        }
    }

    @Override
    public void refused(boolean isNewest) {
        framesUntilTrusted = FRAMES_TO_REGAIN_TRUST;
        if (!isNewest) {
            log.lost("refused a frame after later ones had left");
        } else if (tries == MAX_TRIES) {
            slipNanos = 0;
            log.lost("refused the frame " + newest + " " + MAX_TRIES + " times");
        } else {
            log.sentAgain();
            newestIsRefused = true;
            if (tries == TRIES_BEFORE_REOPENING) {
                receipts.open();
            } else if (tries > 1) {
                // A full transmit buffer needs time to drain.
                pauseFor(FIRST_PAUSE_NANOS << (tries - 2));
            }
        }
        proceed();
    }

    private boolean mayWrite() {
        boolean trusted = framesUntilTrusted == 0 || !receipts.mayRefuse();
        return receipts.isReady() && pause == Scheduler.Timer.NONE && (trusted || !receipts.awaitsReply());
    }

    private void tryNewest() {
        tries++;
        receipts.send(Objects.requireNonNull(newest));
    }

    private void pauseFor(long nanos) {
        pause.cancel();
        pause = scheduler.timeout(nanos, () -> {
            pause = Scheduler.Timer.NONE;
            proceed();
        });
    }

    private void releaseSenders() {
        while (!heldSenders.isEmpty()) {
            heldSenders.remove().run();
        }
    }
}
