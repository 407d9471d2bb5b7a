package otasim.link.slcan;

import java.util.function.LongSupplier;
import otasim.link.can.CanFrame;
import otasim.link.clock.Scheduler;
import otasim.link.wire.Wire;

/**
 * Writes frames to a CAN adapter, and finds out whether it took each. An adapter refuses a frame with BEL, which does not
 * say which frame is meant, so replies are counted in order. What shows that a frame was taken differs between adapters:
 *
 * <pre>
 * the adapter                    host writes     taken    refused
 * acknowledges frames            t7E0...         z or CR  BEL
 * only answers questions         t7E0... V       V1013    BEL V1013
 * speaks only to refuse          t7E0...         silence  BEL
 * </pre>
 */
final class Receipts {
    /** Hears the outcomes, in the order of the frames. */
    interface Listener {
        /** A frame was taken, or the adapter is ready after an opening. */
        void proceed();

        /** If later frames have been written, {@code isNewest} is false. */
        void refused(boolean isNewest);
    }

    private enum Phase {
        /** The replies to the opening commands are passed over, up to the adapter's version. */
        OPENING,
        /** No version came, so a command that no adapter knows shows how soon this one refuses. */
        PROBING,
        READY
    }

    private enum Proof {
        ACKNOWLEDGEMENT,
        VERSION,
        SILENCE
    }

    private static final String ASK_VERSION = "V\r";
    private static final String UNKNOWN_COMMAND = "?\r";
    private static final long OPENING_NANOS = 200_000_000;
    private static final long REPLY_TIMEOUT_NANOS = 500_000_000;

    private final Wire wire;
    private final Scheduler scheduler;
    private final LongSupplier wallNanos;
    private final String openCommands;
    private final Listener listener;
    private final RefusalDelay refusalDelay = new RefusalDelay();
    private Phase phase = Phase.OPENING;
    private Proof proof = Proof.SILENCE;
    private Scheduler.Timer timer = Scheduler.Timer.NONE;
    private int unansweredFrames;
    private long writtenNanos;
    private boolean acknowledges;
    private boolean refusedBeforeVersion;
    private boolean hasRefused;
    /** Silence has been taken for consent to the newest frame, and a late BEL may yet correct that. */
    private boolean newestIsAssumedTaken;

    Receipts(Wire wire, Scheduler scheduler, LongSupplier wallNanos, String openCommands, Listener listener) {
        this.wire = wire;
        this.scheduler = scheduler;
        this.wallNanos = wallNanos;
        this.openCommands = openCommands;
        this.listener = listener;
    }

    /** Opens the adapter's channel, and starts the count of replies afresh. */
    void open() {
        phase = Phase.OPENING;
        unansweredFrames = 0;
        acknowledges = false;
        refusedBeforeVersion = false;
        newestIsAssumedTaken = false;
        write(openCommands + ASK_VERSION, OPENING_NANOS, this::probe);
    }

    boolean isReady() {
        return phase == Phase.READY;
    }

    boolean awaitsReply() {
        return unansweredFrames > 0;
    }

    /** Some adapters say nothing whatever happens, and waiting for them would gain nothing. */
    boolean mayRefuse() {
        return proof != Proof.SILENCE || hasRefused;
    }

    void send(CanFrame frame) {
        if (acknowledges && unansweredFrames == 0) {
            proof = Proof.ACKNOWLEDGEMENT;
        }
        unansweredFrames++;
        newestIsAssumedTaken = false;
        String line = FrameLine.format(frame) + LineSplitter.OK;
        if (proof == Proof.SILENCE) {
            write(line, refusalDelay.boundNanos(), this::assumeTaken);
        } else {
            // Replies that come after the timeout would be counted for later frames, hence the new opening.
            write(proof == Proof.VERSION ? line + ASK_VERSION : line, REPLY_TIMEOUT_NANOS, this::open);
        }
    }

    /** Takes a line from the adapter that is no frame. */
    void hear(String line) {
        if (line.equals(LineSplitter.REFUSAL)) {
            hearRefusal();
        } else if (line.startsWith("V")) {
            hearVersion();
        } else if (isReady() && (line.isEmpty() || line.equalsIgnoreCase("z"))) {
            acknowledges = true;
            if (proof != Proof.VERSION) {
                settle(true);
            }
        }
    }

    void stop() {
        timer.cancel();
    }

    private void hearVersion() {
        if (!isReady()) {
            becomeReady(Proof.VERSION);
        } else if (proof == Proof.VERSION) {
            boolean taken = !refusedBeforeVersion;
            refusedBeforeVersion = false;
            settle(taken);
        }
    }

    private void hearRefusal() {
        hasRefused = true;
        long delayNanos = wallNanos.getAsLong() - writtenNanos;
        if (phase == Phase.PROBING) {
            refusalDelay.add(delayNanos);
            becomeReady(Proof.SILENCE);
        } else if (!isReady()) {
            // Adapters refuse to close a closed channel, or to open an open one.
        } else if (proof == Proof.VERSION) {
            refusedBeforeVersion = awaitsReply();
        } else if (proof == Proof.ACKNOWLEDGEMENT) {
            settle(false);
        } else if (unansweredFrames > 1) {
            open();
            listener.refused(false);
        } else if (awaitsReply() || (newestIsAssumedTaken && delayNanos < REPLY_TIMEOUT_NANOS)) {
            refusalDelay.add(delayNanos);
            newestIsAssumedTaken = false;
            unansweredFrames = 1;
            settle(false);
        }
    }

    private void settle(boolean taken) {
        if (!awaitsReply()) {
            return;
        }
        if (--unansweredFrames == 0) {
            timer.cancel();
        }
        if (taken) {
            listener.proceed();
        } else {
            listener.refused(unansweredFrames == 0);
        }
    }

    private void assumeTaken() {
        unansweredFrames = 0;
        newestIsAssumedTaken = true;
        listener.proceed();
    }

    private void probe() {
        phase = Phase.PROBING;
        write(UNKNOWN_COMMAND, OPENING_NANOS, () -> becomeReady(Proof.SILENCE));
    }

    private void becomeReady(Proof found) {
        timer.cancel();
        phase = Phase.READY;
        proof = found;
        listener.proceed();
    }

    private void write(String text, long timeoutNanos, Runnable whenSilent) {
        timer.cancel();
        timer = scheduler.timeout(timeoutNanos, whenSilent);
        writtenNanos = wallNanos.getAsLong();
        wire.write(text);
    }
}
