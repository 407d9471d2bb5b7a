package otasim.gateway.doip;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.gateway.network.Lease;
import otasim.link.clock.Scheduler;
import otasim.link.transport.Transport;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/** Passes one tester's requests to an ECU, and all that the ECU says back, response-pending included. */
final class EcuRoute {
    static final int MAX_QUEUED_REQUESTS = 8;

    private static final long LINGER_NANOS = 1_000_000_000;
    /** Lets a last request, such as a reset, take effect. */
    private static final long AFTER_DISCONNECT_NANOS = 200_000_000;

    private final int address;
    private final DiagnosticTarget target;
    private final Scheduler scheduler;
    private @Nullable Lease lease;
    private @Nullable TesterConnection user;
    private Scheduler.Timer silence = Scheduler.Timer.NONE;
    private int queuedRequests;

    EcuRoute(int address, DiagnosticTarget target, Scheduler scheduler) {
        this.address = address;
        this.target = target;
        this.scheduler = scheduler;
    }

    Optional<DiagnosticNack> whyNot(byte[] request) {
        if (request.length > target.link().transport().maxMessageBytes()) {
            return Optional.of(DiagnosticNack.TOO_LARGE);
        }
        if (!target.isReachable()) {
            return Optional.of(DiagnosticNack.UNREACHABLE);
        }
        return queuedRequests < MAX_QUEUED_REQUESTS ? Optional.empty() : Optional.of(DiagnosticNack.OUT_OF_MEMORY);
    }

    void forward(TesterConnection tester, byte[] request) {
        boolean takenByAnother = user != null && user != tester && user.isOpen();
        Optional<Lease> access = takenByAnother ? Optional.empty() : open();
        if (access.isEmpty()) {
            answerBusy(tester, request);
            return;
        }
        user = tester;
        queuedRequests++;
        keepOpen();
        if (changesFlash(request)) {
            access.get().noteWrite();
        }
        access.get().transport().send(request, result -> {
            queuedRequests--;
            keepOpen();
            if (result != Transport.SendResult.SENT) {
                tester.refuse(address, DiagnosticNack.TRANSPORT_ERROR);
            }
        });
    }

    void testerLeft(TesterConnection tester) {
        if (user == tester) {
            keepOpen();
        }
    }

    void close() {
        if (lease != null) {
            lease.release();
        }
        silence.cancel();
        lease = null;
        user = null;
        queuedRequests = 0;
    }

    private Optional<Lease> open() {
        if (lease == null) {
            target.lease(this::close).ifPresent(leased -> {
                lease = leased;
                leased.transport().onProgress(this::keepOpen);
                leased.transport().onMessage(response -> {
                    keepOpen();
                    Objects.requireNonNull(user).respond(address, response);
                });
            });
        }
        return Optional.ofNullable(lease);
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
        long timeoutNanos = user != null && user.isOpen()
                ? Math.max(target.link().s3Nanos(), target.link().p2StarNanos()) + LINGER_NANOS
                : AFTER_DISCONNECT_NANOS;
        silence = scheduler.timeout(timeoutNanos, () -> {
            if (queuedRequests == 0) {
                close();
            }
        });
    }

    /** As the ECU would: a silent tester-present gets no answer, which the tester would take for that of its next request. */
    private void answerBusy(TesterConnection tester, byte[] request) {
        if (!Arrays.equals(
                request,
                Service.TESTER_PRESENT.request().u8(Service.SUPPRESS_BIT).toBytes())) {
            tester.respond(address, NegativeCode.BUSY_REPEAT_REQUEST.responseTo(request[0]));
        }
    }
}
