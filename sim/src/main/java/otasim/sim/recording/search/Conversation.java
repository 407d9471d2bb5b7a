package otasim.sim.recording.search;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.link.uds.Service;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.format.Recorded;

/** Follows one ECU's routes: puts messages together, gives each answer to its request, and passes the exchanges on in the order of their starts. */
final class Conversation {
    /** UDS's usual P2* and S3. A partner that is silent for longer has given up. */
    static final long PATIENCE_NANOS = 5_000_000_000L;

    /** Behind a request that is never answered, so many exchanges may wait. */
    private static final int MAX_WAITING = 256;

    /** Within this time, a frame that repeats the one before it is a copy: no tester gives up on an answer so soon. */
    private static final long COPY_NANOS = 5_000_000;

    private static final class Open {
        final MessageDraft request;
        final boolean functional;
        final int service;
        /** The second byte: a block's counter, or a sub-function. */
        final int counter;

        Optional<Exchange.Pending> pending = Optional.empty();

        @Nullable
        MessageDraft answer;

        boolean closed;

        Open(MessageDraft request, Pdu opening, boolean functional) {
            this.request = request;
            this.functional = functional;
            service = opening.at(0);
            counter = opening.at(1);
        }

        /** Whether a positive answer echoes another counter or sub-function, and so belongs to a request that was lost. */
        boolean isPassedOverBy(Pdu reply) {
            if (reply.isNegative() || reply.at(1) < 0 || counter < 0) {
                return false;
            }
            return service == Service.TRANSFER_DATA.id()
                    ? reply.at(1) != counter
                    : answer != null && ((reply.at(1) ^ counter) & ~Service.SUPPRESS_BIT) != 0;
        }

        /** A block with no answer is known to have ended only if the next is in turn. */
        void meetBlock(int nextCounter) {
            if (service == Service.TRANSFER_DATA.id() && answer == null && ((nextCounter - counter) & 0xFF) > 1) {
                request.distrust();
            }
        }

        long lastNanos() {
            return pending.map(Exchange.Pending::lastNanos).orElse(request.lastNanos());
        }
    }

    private final EcuRoutes routes;
    private final RunCollector collector;
    private final Deque<Open> waiting = new ArrayDeque<>();
    private final Map<Integer, Open> latestByService = new HashMap<>();

    /** The latest physical request that is not a tester-present. The ECU may work on it for any time. */
    private @Nullable Open current;

    private @Nullable MessageDraft answer;

    private Recorded.@Nullable Frame latestFrame;

    Conversation(EcuRoutes routes, RunCollector collector) {
        this.routes = routes;
        this.collector = collector;
    }

    void accept(Route route, Recorded record) {
        Pdu pdu = Pdu.of(route, record);
        if (pdu == null || isCopy(record)) {
            return;
        }
        boolean fromEcu = route.equals(routes.response());
        boolean functional = !fromEcu && !route.equals(routes.request());
        if (functional && pdu.kind() != Pdu.Kind.SINGLE) {
            return;
        }
        MessageDraft request = current == null ? null : current.request;
        if (pdu.opens()) {
            passOnSettled(record.nanos());
            if (fromEcu) {
                openAnswer(pdu, record);
            } else {
                openRequest(pdu, record, functional);
            }
        } else if (pdu.kind() == Pdu.Kind.CONSECUTIVE) {
            Optional.ofNullable(fromEcu ? answer : request).ifPresent(draft -> draft.addConsecutive(pdu, record));
        } else {
            Optional.ofNullable(fromEcu ? request : answer).ifPresent(draft -> draft.addFlowControl(pdu, record));
        }
    }

    /** Some loggers write their own frames as they are sent, and again as the adapter echoes them. */
    private boolean isCopy(Recorded record) {
        if (!(record instanceof Recorded.Frame seen)) {
            return false;
        }
        Recorded.Frame before = latestFrame;
        latestFrame = seen;
        return before != null && before.frame().equals(seen.frame()) && seen.nanos() - before.nanos() <= COPY_NANOS;
    }

    private void openRequest(Pdu pdu, Recorded record, boolean functional) {
        Open open = new Open(new MessageDraft(pdu, record), pdu, functional);
        Open superseded = latestByService.put(open.service, open);
        if (superseded != null) {
            superseded.closed = true;
            superseded.meetBlock(open.counter);
        }
        waiting.add(open);
        // Tools send tester-presents from a timer, even between the frames of a block.
        if (!functional && open.service != Service.TESTER_PRESENT.id()) {
            if (current != null) {
                current.request.endsBy(record.nanos());
            }
            if (answer != null) {
                answer.endsBy(record.nanos());
            }
            current = open;
        }
    }

    private void openAnswer(Pdu pdu, Recorded record) {
        int service = pdu.answeredService();
        Open open = latestByService.get(service);
        if (open == null || open.isPassedOverBy(pdu)) {
            if (open != null && open.answer == null) {
                open.request.distrust();
            }
            if (service >= 0 && service != Service.TESTER_PRESENT.id() && !pdu.isPending()) {
                collector.strayAnswer(record.nanos());
            }
            return;
        }
        // A second answer is the ECU's own doing: application and bootloader may both confirm a session.
        if (open.closed || open.answer != null) {
            return;
        }
        open.request.endsBy(record.nanos());
        if (pdu.isPending()) {
            open.pending = Optional.of(new Exchange.Pending(
                    open.pending.map(Exchange.Pending::count).orElse(0) + 1,
                    open.pending.map(Exchange.Pending::firstNanos).orElse(record.nanos()),
                    record.nanos()));
        } else {
            open.answer = new MessageDraft(pdu, record);
            answer = pdu.kind() == Pdu.Kind.FIRST ? open.answer : answer;
        }
    }

    private void passOnSettled(long nanos) {
        while (!waiting.isEmpty() && (waiting.size() > MAX_WAITING || isSettled(waiting.element(), nanos))) {
            passOn(waiting.remove());
        }
    }

    private boolean isSettled(Open open, long nanos) {
        if (open.answer != null) {
            return !open.answer.awaitsFrames(nanos) && !open.request.awaitsFrames(nanos);
        }
        return !open.equals(current) && (open.closed || nanos - open.lastNanos() > PATIENCE_NANOS);
    }

    private void passOn(Open open) {
        open.closed = true;
        collector.add(new Exchange(
                open.request.finish(),
                open.functional,
                open.pending,
                Optional.ofNullable(open.answer).map(MessageDraft::finish)));
    }

    void finish() {
        waiting.forEach(this::passOn);
        waiting.clear();
        collector.finish();
    }
}
