package otasim.ecu.uds;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import otasim.ecu.install.Cpu;
import otasim.ecu.install.InstallScheme;
import otasim.link.clock.Scheduler;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.uds.Identifiers;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/** Takes one request at a time, keeps the P2 and S3 timers, and hands each request to its service. */
public final class UdsServer {
    private final Scheduler scheduler;
    private final Transport transport;
    private final LinkProfile link;
    private final SecurityAccess security;
    private final Transfers transfers;
    private final Sessions sessions;
    private final Routines routines;
    private final Identification identification;
    private @Nullable Request current;
    private boolean announcedPending;

    private Scheduler.Timer pendingTimer = Scheduler.Timer.NONE;
    private Scheduler.Timer sessionTimer = Scheduler.Timer.NONE;

    /** The parts of an ECU that a server is given. {@code reset} must destroy the server. */
    public record Parts(
            String ecuId,
            String hardware,
            LinkProfile link,
            AnnouncedTimes announced,
            InstallScheme scheme,
            Cpu cpu,
            SecurityAccess security,
            Runnable reset) {}

    public UdsServer(Parts parts, boolean applicationRunning, Scheduler scheduler, Transport transport) {
        this.scheduler = scheduler;
        this.transport = transport;
        link = parts.link();
        security = parts.security();
        security.lock();
        transfers = new Transfers(parts.scheme(), link.chunkBytes());
        Runnable reset = () -> transfers.whenIdle(() -> scheduler.schedule(0, parts.reset()));
        sessions = new Sessions(parts, applicationRunning, this::sessionChanged, reset);
        routines = new Routines(parts.scheme(), transfers);
        identification = new Identification(parts, sessions, transfers);
    }

    public void start() {
        transport.onMessage(this::receive);
        transport.onProgress(this::restartSessionTimer);
    }

    private void receive(byte[] message) {
        if (message.length == 0 || sessions.isResetting()) {
            return;
        }
        int serviceId = message[0] & 0xFF;
        Optional<Service> service = Service.withId(serviceId);
        if (current != null) {
            answerWhileBusy(current, message);
        } else if (service.isEmpty()) {
            send(NegativeCode.SERVICE_NOT_SUPPORTED.responseTo(serviceId));
            restartSessionTimer();
        } else {
            begin(new Request(service.get(), message, this::respond));
        }
    }

    private void answerWhileBusy(Request busyWith, byte[] message) {
        int serviceId = message[0] & 0xFF;
        boolean keepsSession = serviceId == Service.TESTER_PRESENT.id()
                && message.length == 2
                && (message[1] & Service.SUPPRESS_BIT) != 0;
        if (Arrays.equals(message, busyWith.bytes())) {
            announcePending(busyWith);
        } else if (!keepsSession) {
            send(NegativeCode.BUSY_REPEAT_REQUEST.responseTo(serviceId));
        }
    }

    private void begin(Request request) {
        current = request;
        announcedPending = false;
        sessionTimer.cancel();
        // Early enough for the notice to cross the bus within P2.
        pendingTimer = scheduler.timeout(link.p2Nanos() * 4 / 5, () -> announcePending(request));
        if (request.service() == Service.TRANSFER_DATA || request.service() == Service.TESTER_PRESENT) {
            dispatch(request);
        } else {
            // Other services read or change what the download is working on.
            transfers.whenIdle(() -> dispatch(request));
        }
    }

    private void dispatch(Request request) {
        Service service = request.service();
        boolean changesFlash = service == Service.ROUTINE_CONTROL || service == Service.REQUEST_DOWNLOAD;
        if (!sessions.allows(service)) {
            request.refuse(NegativeCode.SERVICE_NOT_IN_THIS_SESSION);
        } else if (service.hasSubFunction() && request.length() < 2) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
        } else if (changesFlash && !security.isUnlocked()) {
            request.refuse(NegativeCode.SECURITY_ACCESS_DENIED);
        } else {
            handlerOf(service).accept(request);
        }
    }

    private Consumer<Request> handlerOf(Service service) {
        return switch (service) {
            case SESSION_CONTROL -> sessions::control;
            case ECU_RESET -> sessions::reset;
            case READ_DATA -> identification::read;
            case SECURITY_ACCESS -> security::handle;
            case COMMUNICATION_CONTROL -> sessions::controlCommunication;
            case ROUTINE_CONTROL -> routines::control;
            case REQUEST_DOWNLOAD -> transfers::requestDownload;
            case TRANSFER_DATA -> transfers::transferData;
            case TRANSFER_EXIT -> transfers::transferExit;
            case TESTER_PRESENT -> sessions::testerPresent;
            case CONTROL_DTC_SETTING -> sessions::controlDtcSetting;
        };
    }

    private void announcePending(Request request) {
        announcedPending = true;
        send(NegativeCode.RESPONSE_PENDING.responseTo(request.service().id()));
        pendingTimer.cancel();
        pendingTimer = scheduler.timeout(link.p2StarNanos() * 4 / 5, () -> announcePending(request));
    }

    private void respond(byte[] response, Runnable afterwards) {
        Request request = Objects.requireNonNull(current);
        current = null;
        pendingTimer.cancel();
        restartSessionTimer();
        // A tester that was told to wait gets its answer, even if it asked for none.
        if (response[0] != NegativeCode.MARKER && request.suppressesPositiveResponse() && !announcedPending) {
            afterwards.run();
        } else {
            transport.send(response, result -> afterwards.run());
        }
    }

    private void restartSessionTimer() {
        sessionTimer.cancel();
        if (current == null && sessions.active() != Identifiers.DEFAULT_SESSION) {
            sessionTimer = scheduler.timeout(link.s3Nanos(), sessions::expire);
        }
    }

    private void sessionChanged() {
        security.lock();
        transfers.abandon();
    }

    private void send(byte[] response) {
        transport.send(response, result -> {});
    }
}
