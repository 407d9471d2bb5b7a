package otasim.gateway.schedule;

import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import otasim.link.clock.Scheduler;
import otasim.link.transport.Transport;
import otasim.link.uds.Service;

/**
 * Sends each request when the arbiter grants it the bus. A chunk that has to wait long is preceded by a TesterPresent,
 * which keeps the ECU's session open. Any other request that waits too long, and a message that is interrupted for too
 * long, goes ahead without a grant. The client's P2 timer starts only once a request has been sent.
 */
final class ArbitratedTransport implements Transport {

    /** A request that takes this many times as long as expected has met a silent ECU, which must hold nobody up. */
    private static final int STALL_FACTOR = 2;

    private final class PendingRequest implements BusArbiter.Claim {
        private final byte[] message;
        private final Consumer<SendResult> whenDone;
        private Scheduler.Timer timer = Scheduler.Timer.NONE;
        private boolean begun;

        PendingRequest(byte[] message, Consumer<SendResult> whenDone) {
            this.message = message;
            this.whenDone = whenDone;
        }

        @Override
        public double urgency() {
            return urgency.getAsDouble();
        }

        @Override
        public void grant() {
            timer.cancel();
            timer = scheduler.schedule(STALL_FACTOR * expectedNanos(message.length), this::leaveArbiter);
            proceed();
        }

        @Override
        public void revoke() {
            timer.cancel();
            timer = scheduler.timeout(arbiter.limits().pauseNanos(), this::sendWithoutGrant);
            delegate.pause();
        }

        void await() {
            timer = scheduler.timeout(
                    arbiter.limits().silenceNanos(),
                    message[0] == Service.TRANSFER_DATA.id() ? this::keepAlive : this::sendWithoutGrant);
        }

        void leaveArbiter() {
            timer.cancel();
            arbiter.release(this);
        }

        private void keepAlive() {
            update.events().emit(new ScheduleEvent.KeptAlive());
            delegate.send(Service.keepAlive(), result -> {});
            await();
        }

        private void sendWithoutGrant() {
            leaveArbiter();
            proceed();
        }

        private void proceed() {
            delegate.resume();
            if (!begun) {
                begun = true;
                delegate.send(message, result -> {
                    finish();
                    whenDone.accept(result);
                });
            }
        }

        void finish() {
            if (pending == this) {
                pending = null;
                delegate.resume();
            }
            leaveArbiter();
        }
    }

    private final Scheduler scheduler;
    private final ScheduledUpdate update;
    private final Transport delegate;
    private final BusArbiter arbiter;
    private final DoubleSupplier urgency;
    private final long chunkNanos;
    private final boolean sharesBus;
    private @Nullable PendingRequest pending;

    ArbitratedTransport(
            Scheduler scheduler,
            ScheduledUpdate update,
            BusArbiter arbiter,
            DoubleSupplier urgency,
            boolean sharesBus) {
        this.sharesBus = sharesBus;
        this.scheduler = scheduler;
        this.update = update;
        this.arbiter = arbiter;
        this.urgency = urgency;
        delegate = update.transport();
        chunkNanos = update.link().formula(update.link().chunkBytes()).totalNanos();
    }

    @Override
    public void send(byte[] message, Consumer<SendResult> whenDone) {
        // An answer can overtake the last acknowledgement of its request.
        close();
        PendingRequest next = new PendingRequest(message, whenDone);
        pending = next;
        next.await();
        arbiter.claim(next);
    }

    /** A functional session request would throw the other ECUs out of their downloads. */
    @Override
    public boolean hasFunctionalAddressing(int messageBytes) {
        return !sharesBus && delegate.hasFunctionalAddressing(messageBytes);
    }

    @Override
    public void sendFunctional(byte[] message, Runnable whenSent) {
        delegate.sendFunctional(message, whenSent);
    }

    @Override
    public void onMessage(Consumer<byte[]> receiver) {
        delegate.onMessage(message -> {
            if (!isWaiting()) {
                receiver.accept(message);
            }
        });
    }

    @Override
    public void onProgress(Runnable listener) {
        delegate.onProgress(() -> {
            if (!isWaiting()) {
                listener.run();
            }
        });
    }

    /** Only gives up the bus: the underlying transport is the caller's. */
    @Override
    public void close() {
        if (pending != null) {
            pending.finish();
        }
    }

    /** What arrives before a request has left cannot be its answer, and must not start the client's timers. */
    private boolean isWaiting() {
        return pending != null && !pending.begun;
    }

    private long expectedNanos(int messageBytes) {
        return chunkNanos * messageBytes / update.link().chunkBytes()
                + 2 * update.link().fullFrameNanos();
    }
}
