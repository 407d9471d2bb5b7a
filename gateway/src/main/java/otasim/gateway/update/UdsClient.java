package otasim.gateway.update;

import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import otasim.link.Limits;
import otasim.link.clock.Scheduler;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/** Sends one request at a time, and waits for its answer as P2 and P2* allow. */
public final class UdsClient {
    /** Added to the ECU's own limits: for the delays of a real adapter, and for frames that are ahead on a slow bus. */
    private static final long MARGIN_NANOS = 100_000_000;

    private static final int MARGIN_FRAMES = 16;

    /** No request is waited for longer, however often the ECU says that its response is pending. */
    private static final long MAX_PENDING_NANOS = Limits.MAX_DURATION_NANOS;

    private final Scheduler scheduler;
    private final Transport transport;
    private final LinkProfile link;
    private final long marginNanos;
    private long p2Nanos;
    private long p2StarNanos;
    private @Nullable Exchange current;
    private Scheduler.Timer timer = Scheduler.Timer.NONE;

    private static final class Exchange {
        final byte[] request;
        final Consumer<Reply> then;
        OptionalLong pendingSinceNanos = OptionalLong.empty();

        Exchange(byte[] request, Consumer<Reply> then) {
            this.request = request;
            this.then = then;
        }
    }

    private UdsClient(Scheduler scheduler, Transport transport, LinkProfile link) {
        this.scheduler = scheduler;
        this.transport = transport;
        this.link = link;
        p2Nanos = link.p2Nanos();
        p2StarNanos = link.p2StarNanos();
        marginNanos = MARGIN_NANOS + MARGIN_FRAMES * link.fullFrameNanos();
    }

    /** Takes over the transport's listeners. */
    public static UdsClient over(Transport transport, Scheduler scheduler, LinkProfile link) {
        UdsClient client = new UdsClient(scheduler, transport, link);
        transport.onMessage(client::receive);
        transport.onProgress(() -> client.waitFor(client.p2StarNanos));
        return client;
    }

    public void request(byte[] request, Consumer<Reply> then) {
        request(request, false, then);
    }

    /** A functional request goes to this ECU alone if the transport cannot do otherwise. */
    void request(byte[] request, boolean functional, Consumer<Reply> then) {
        if (current != null) {
            throw new IllegalStateException("a request is already under way");
        }
        Exchange exchange = new Exchange(request, then);
        current = exchange;
        timer = Scheduler.Timer.NONE;
        Consumer<Transport.SendResult> whenSent = result -> {
            if (current != exchange || timer != Scheduler.Timer.NONE) {
                return;
            }
            if (result != Transport.SendResult.SENT) {
                end(new Reply.Silence());
            } else if (Service.suppressesResponse(request)) {
                timer = scheduler.timeout(
                        link.waits().testerRefusalNanos() + 2 * link.fullFrameNanos(),
                        () -> end(new Reply.Suppressed()));
            } else {
                waitFor(p2Nanos);
            }
        };
        if (functional && transport.hasFunctionalAddressing(request.length)) {
            transport.sendFunctional(request, () -> whenSent.accept(Transport.SendResult.SENT));
        } else {
            transport.send(request, whenSent);
        }
    }

    /** Keeps every ECU's session open or, without functional addressing, this one's while no request does that. */
    void keepAlive() {
        byte[] request = Service.keepAlive();
        if (transport.hasFunctionalAddressing(request.length)) {
            transport.sendFunctional(request, () -> {});
        } else if (current == null) {
            transport.send(request, result -> {});
        }
    }

    /** Lengthens P2 and P2* to what the ECU asks for, if this is its answer to a session request. */
    void allowAnnouncedTimes(byte[] response) {
        if (response.length == 6 && response[0] == Service.SESSION_CONTROL.id() + Service.RESPONSE_OFFSET) {
            p2Nanos = Math.max(link.p2Nanos(), Message.number(response, 2, 2) * 1_000_000);
            p2StarNanos = Math.max(link.p2StarNanos(), Message.number(response, 4, 2) * 10_000_000);
        }
    }

    /** How often an unanswered request fits into so long a time. */
    int repeatsWithin(long nanos) {
        return (int) (nanos / (p2Nanos + marginNanos));
    }

    LinkProfile link() {
        return link;
    }

    /** Forgets the request under way; its callback never runs. */
    public void cancel() {
        timer.cancel();
        current = null;
    }

    private void receive(byte[] response) {
        if (current == null) {
            return;
        }
        byte[] request = current.request;
        if (response.length >= 3 && response[0] == NegativeCode.MARKER && response[1] == request[0]) {
            int code = response[2] & 0xFF;
            if (code == NegativeCode.RESPONSE_PENDING.code()) {
                long sinceNanos = current.pendingSinceNanos.orElse(scheduler.nowNanos());
                current.pendingSinceNanos = OptionalLong.of(sinceNanos);
                if (scheduler.nowNanos() - sinceNanos < MAX_PENDING_NANOS) {
                    waitFor(p2StarNanos);
                } else {
                    end(new Reply.Negative(code));
                }
            } else {
                end(new Reply.Negative(code));
            }
        } else if (answers(response, request)) {
            end(new Reply.Positive(response));
        }
    }

    /** A late or doubled answer to an earlier request must not be taken for this one's. */
    private static boolean answers(byte[] response, byte[] request) {
        int end = Math.min(1 + Service.echoedBytesOf(request[0] & 0xFF), request.length);
        byte[] echo = Arrays.copyOf(request, end);
        if (Service.suppressesResponse(request)) {
            echo[1] = (byte) (echo[1] & ~Service.SUPPRESS_BIT);
        }
        return response.length >= end
                && response[0] == (byte) (request[0] + Service.RESPONSE_OFFSET)
                && Arrays.equals(response, 1, end, echo, 1, end);
    }

    private void waitFor(long nanos) {
        if (current != null) {
            timer.cancel();
            timer = scheduler.timeout(nanos + marginNanos, () -> end(new Reply.Silence()));
        }
    }

    private void end(Reply reply) {
        Exchange ended = Objects.requireNonNull(current);
        cancel();
        ended.then.accept(reply);
    }
}
