package otasim.gateway.doip;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.gateway.network.Lease;
import otasim.link.clock.Scheduler;
import otasim.link.transport.Transport;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/**
 * Passes one tester's requests to an ECU, and what the ECU says back, response-pending included. The ECU stays that
 * tester's, even after it has disconnected, until its session and its requests must have ended.
 */
final class EcuRoute {
    static final int MAX_QUEUED_REQUESTS = 8;

    private static final long LINGER_NANOS = 1_000_000_000;
    /** Lets a last request, such as a reset, take effect. */
    private static final long AFTER_DISCONNECT_NANOS = 200_000_000;

    private static final byte[] QUIET_TESTER_PRESENT = Service.keepAlive();

    private record User(TesterConnection tester, Conversation conversation) {}

    private final int address;
    private final DiagnosticTarget target;
    private final Scheduler scheduler;
    private @Nullable Lease lease;
    private @Nullable User user;
    private Scheduler.Timer silence = Scheduler.Timer.NONE;
    private int queuedRequests;

    EcuRoute(int address, DiagnosticTarget target, Scheduler scheduler) {
        this.address = address;
        this.target = target;
        this.scheduler = scheduler;
    }

    boolean isReachable() {
        return target.isReachable();
    }

    Optional<DiagnosticNack> whyNot(byte[] request) {
        if (request.length > target.link().transport().maxMessageBytes()) {
            return Optional.of(DiagnosticNack.TOO_LARGE);
        }
        if (!target.isReachable()) {
            return Optional.of(DiagnosticNack.UNREACHABLE);
        }
        return queuedRequests < MAX_QUEUED_REQUESTS || Arrays.equals(request, QUIET_TESTER_PRESENT)
                ? Optional.empty()
                : Optional.of(DiagnosticNack.OUT_OF_MEMORY);
    }

    void forward(TesterConnection tester, byte[] request, TargetType targetType) {
        if (Arrays.equals(request, QUIET_TESTER_PRESENT)) {
            keepSession(tester, targetType);
            return;
        }
        Optional<Lease> access = openFor(tester);
        if (access.isEmpty()) {
            tester.respond(address, NegativeCode.BUSY_REPEAT_REQUEST.responseTo(request[0]));
            return;
        }
        Conversation conversation = user == null ? new Conversation(scheduler, target.link()) : user.conversation();
        user = new User(tester, conversation);
        if (changesFlash(request)) {
            access.get().noteWrite();
        }
        Conversation.Request asked = conversation.ask(request, targetType);
        send(access.get(), request, asked::sent, () -> {
            asked.failed();
            reportUndelivered(tester, targetType);
        });
    }

    void testerLeft(TesterConnection tester) {
        if (user != null && user.tester() == tester) {
            keepOpen();
        }
    }

    void close() {
        endLease();
        silence.cancel();
        user = null;
    }

    /**
     * A quiet tester-present takes the ECU from nobody, since testers send it to all ECUs while they work with one. It gets
     * no busy answer, which the tester would take for that of its next request. Behind a request that is still being sent
     * it is left out, since that request's frames keep the session too.
     */
    private void keepSession(TesterConnection tester, TargetType targetType) {
        if (queuedRequests == 0) {
            openFor(tester).ifPresent(access -> {
                if (user != null && tester.hasAddressOf(user.tester())) {
                    user = new User(tester, user.conversation());
                }
                send(access, QUIET_TESTER_PRESENT, () -> {}, () -> reportUndelivered(tester, targetType));
            });
        }
    }

    /** An ECU that is absent is no fault of a request to all. */
    private void reportUndelivered(TesterConnection tester, TargetType targetType) {
        if (targetType == TargetType.PHYSICAL) {
            tester.refuse(address, DiagnosticNack.TRANSPORT_ERROR);
        }
    }

    private void send(Lease access, byte[] request, Runnable whenSent, Runnable whenLost) {
        queuedRequests++;
        keepOpen();
        access.transport().send(request, result -> {
            queuedRequests--;
            (result == Transport.SendResult.SENT ? whenSent : whenLost).run();
            keepOpen();
        });
    }

    /** Empty while the ECU is another tester's or a campaign's. */
    private Optional<Lease> openFor(TesterConnection tester) {
        if (user != null && user.tester() != tester && !mayTakeOver(tester, user)) {
            return Optional.empty();
        }
        if (lease == null) {
            // A campaign that takes the ECU may leave its session as it is, so the user stays.
            target.lease(this::endLease).ifPresent(leased -> {
                lease = leased;
                leased.transport().onProgress(this::hearProgress);
                leased.transport().onMessage(this::hear);
            });
        }
        return Optional.ofNullable(lease);
    }

    /** Flash tools connect anew in mid-sequence, so a tester with the same address may go on in the session. */
    private static boolean mayTakeOver(TesterConnection newcomer, User last) {
        Conversation left = last.conversation();
        return !last.tester().isOpen() && (newcomer.hasAddressOf(last.tester()) ? !left.awaitsAnswer() : left.isOver());
    }

    private void hearProgress() {
        if (user != null) {
            user.conversation().hearProgress();
        }
        keepOpen();
    }

    private void hear(byte[] response) {
        if (user != null && user.conversation().hear(response)) {
            user.tester().respond(address, response);
        }
        keepOpen();
    }

    private void endLease() {
        if (lease != null) {
            lease.release();
        }
        lease = null;
        if (queuedRequests > 0) {
            queuedRequests = 0;
            keepOpen();
        }
    }

    private static boolean changesFlash(byte[] request) {
        boolean erases = request[0] == Service.ROUTINE_CONTROL.id()
                && request.length >= 4
                && Message.number(request, 2, 2) == Identifiers.ERASE_MEMORY;
        return erases || request[0] == Service.REQUEST_DOWNLOAD.id() || request[0] == Service.TRANSFER_DATA.id();
    }

    /** The ECU is a tester's for as long as its session or a pending response could last. */
    private void keepOpen() {
        silence.cancel();
        boolean inUse = user != null
                && (user.tester().isOpen()
                        || user.conversation().isInSession()
                        || user.conversation().awaitsAnswer());
        long timeoutNanos = inUse
                ? Math.max(target.link().s3Nanos(), target.link().p2StarNanos()) + LINGER_NANOS
                : AFTER_DISCONNECT_NANOS;
        silence = scheduler.timeout(timeoutNanos, () -> {
            if (queuedRequests == 0) {
                close();
            }
        });
    }
}
