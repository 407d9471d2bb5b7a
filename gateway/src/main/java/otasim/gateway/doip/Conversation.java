package otasim.gateway.doip;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import otasim.link.clock.Scheduler;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.Identifiers;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/**
 * What one tester has under way with an ECU: the requests that may still be answered, and whether it has left the default
 * session. It only listens, since a request of the gateway's own could make the ECU start an unfinished image.
 */
final class Conversation {

    private static final int MAX_OPEN_REQUESTS = 64;
    private static final long MAX_SENDING_NANOS = 60_000_000_000L;
    private static final long MARGIN_NANOS = 1_000_000_000;

    /** A request that may still be answered. */
    final class Request {
        private final int service;
        private final TargetType targetType;
        private final boolean wantsNoAnswer;
        private final boolean endsSession;
        private boolean isPending;
        private Scheduler.Timer expiry = Scheduler.Timer.NONE;

        private Request(byte[] bytes, TargetType targetType, boolean endsSession) {
            this.targetType = targetType;
            this.endsSession = endsSession;
            service = bytes[0] & 0xFF;
            wantsNoAnswer = Service.suppressesResponse(bytes);
        }

        void sent() {
            if (!isPending) {
                expireAfter(link.p2Nanos());
            }
        }

        /** The ECU has refused it, or never got it. */
        void failed() {
            inSession |= endsSession;
            forget();
        }

        private boolean isOwedAnAnswer() {
            return isPending || !wantsNoAnswer;
        }

        private void expireAfter(long nanos) {
            expiry.cancel();
            expiry = scheduler.timeout(nanos + MARGIN_NANOS, isOwedAnAnswer() ? this::failed : this::forget);
        }

        private void forget() {
            expiry.cancel();
            open.remove(this);
        }
    }

    private final Scheduler scheduler;
    private final LinkProfile link;
    private final List<Request> open = new ArrayList<>();
    private boolean inSession;

    Conversation(Scheduler scheduler, LinkProfile link) {
        this.scheduler = scheduler;
        this.link = link;
    }

    /** Whether the ECU may be outside its default session, and so unlocked. */
    boolean isInSession() {
        return inSession;
    }

    boolean awaitsAnswer() {
        return open.stream().anyMatch(Request::isOwedAnAnswer);
    }

    /** Whether another tester would find nothing of this one's. A request that wants no answer may yet be refused. */
    boolean isOver() {
        return !inSession && open.isEmpty();
    }

    Request ask(byte[] bytes, TargetType targetType) {
        boolean changesSession = bytes[0] == Service.SESSION_CONTROL.id();
        boolean asksForDefault = bytes[0] == Service.ECU_RESET.id()
                || (changesSession && bytes.length > 1 && (bytes[1] & 0x7F) == Identifiers.DEFAULT_SESSION);
        Request request = new Request(bytes, targetType, inSession && asksForDefault);
        inSession = !asksForDefault && (inSession || changesSession || bytes[0] == Service.SECURITY_ACCESS.id());
        if (open.size() == MAX_OPEN_REQUESTS) {
            open.get(0).forget();
        }
        open.add(request);
        // A request that a campaign cuts off is never reported as sent.
        request.expireAfter(MAX_SENDING_NANOS);
        return request;
    }

    /** A long answer is on its way, which on a slow bus can outlast P2. */
    void hearProgress() {
        open.stream()
                .filter(Request::isOwedAnAnswer)
                .findFirst()
                .ifPresent(oldest -> oldest.expireAfter(link.p2StarNanos()));
    }

    /** Returns whether the tester is to get this response. */
    boolean hear(byte[] response) {
        if (response.length < 3 || response[0] != NegativeCode.MARKER) {
            answeredBy((response[0] & 0xFF) - Service.RESPONSE_OFFSET, false).ifPresent(Request::forget);
            return true;
        }
        int code = response[2] & 0xFF;
        Optional<Request> found = answeredBy(response[1] & 0xFF, code == NegativeCode.BUSY_REPEAT_REQUEST.code());
        if (found.isEmpty()) {
            return true;
        }
        Request request = found.get();
        if (code == NegativeCode.RESPONSE_PENDING.code()) {
            request.isPending = true;
            request.expireAfter(link.p2StarNanos());
            return true;
        }
        request.failed();
        // A tester that was told to wait gets its answer, whatever it is.
        return request.targetType == TargetType.PHYSICAL || request.isPending || !NegativeCode.meansNotSupported(code);
    }

    /** An ECU answers in order, except that it turns a newcomer away as busy, and most quiet requests get no answer. */
    private Optional<Request> answeredBy(int service, boolean busy) {
        List<Request> alike =
                open.stream().filter(request -> request.service == service).toList();
        return alike.stream()
                .filter(request -> !busy && request.isOwedAnAnswer())
                .findFirst()
                .or(() -> alike.stream().reduce((older, newer) -> newer));
    }
}
