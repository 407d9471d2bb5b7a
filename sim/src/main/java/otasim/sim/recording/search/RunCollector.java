package otasim.sim.recording.search;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import otasim.link.uds.Service;
import otasim.sim.recording.Exchange;

/**
 * Cuts one ECU's exchanges into stretches wherever the tester pauses for long, and keeps those with programming in them.
 * How long a pause may be depends on the state in which it leaves the ECU.
 */
final class RunCollector {
    /** In the programming session, or in another that tester-presents keep open. Tools wait here for fixed times. */
    private static final long SESSION_PAUSE_NANOS = 60_000_000_000L;

    /** For the ECU to start again. */
    private static final long RESET_PAUSE_NANOS = 15_000_000_000L;

    /** Of exchanges in a row that neither erase nor download. */
    private static final int MAX_OTHER_EXCHANGES = 10_000;

    private static final int MAX_STRAY_ANSWERS = 10_000;

    private enum Session {
        DEFAULT,
        OTHER,
        PROGRAMMING
    }

    private final EcuRoutes ecu;
    private final KeptBytes kept;
    private final Consumer<RunDraft> runs;
    private final Deque<Exchange> stretch = new ArrayDeque<>();
    private final Deque<Long> strayAnswerNanos = new ArrayDeque<>();
    private Session session = Session.DEFAULT;
    private boolean hasProgramming;
    private boolean followsReset;
    private int otherExchanges;
    private long lastFrameNanos;

    /** The end of the latest exchange that was not a tester-present. */
    private long lastStepNanos;

    /** The end of the latest that was not a read either. */
    private long lastActionNanos;

    RunCollector(EcuRoutes ecu, KeptBytes kept, Consumer<RunDraft> runs) {
        this.ecu = ecu;
        this.kept = kept;
        this.runs = runs;
    }

    void strayAnswer(long nanos) {
        if (strayAnswerNanos.size() == MAX_STRAY_ANSWERS) {
            strayAnswerNanos.remove();
        }
        strayAnswerNanos.add(nanos);
    }

    void add(Exchange exchange) {
        long start = exchange.startNanos();
        if (session == Session.OTHER && start - lastFrameNanos > Conversation.PATIENCE_NANOS) {
            session = Session.DEFAULT;
        }
        if (!stretch.isEmpty() && endsBefore(start)) {
            finish();
        }
        if (stretch.isEmpty()) {
            if (Steps.keepsAlive(exchange)) {
                return;
            }
            lastFrameNanos = start;
            lastStepNanos = start;
            lastActionNanos = start;
        }
        stretch.add(exchange);
        kept.keep(exchange);
        follow(exchange);
        if (!hasProgramming && stretch.size() > MAX_OTHER_EXCHANGES) {
            kept.release(stretch.remove());
        }
    }

    private boolean endsBefore(long nanos) {
        long longestPause = session != Session.DEFAULT
                ? SESSION_PAUSE_NANOS
                : followsReset ? RESET_PAUSE_NANOS : Conversation.PATIENCE_NANOS;
        return nanos - lastStepNanos > longestPause
                || nanos - lastActionNanos > SESSION_PAUSE_NANOS
                || (hasProgramming && otherExchanges > MAX_OTHER_EXCHANGES);
    }

    private void follow(Exchange exchange) {
        lastFrameNanos = Math.max(lastFrameNanos, exchange.endNanos());
        otherExchanges = Steps.programs(exchange) ? 0 : otherExchanges + 1;
        if (Steps.keepsAlive(exchange)) {
            return;
        }
        lastStepNanos = Math.max(lastStepNanos, exchange.endNanos());
        lastActionNanos = Steps.reads(exchange) ? lastActionNanos : lastStepNanos;
        // Testers may restore the other ECUs, or ask in vain, while this one is still starting.
        followsReset = exchange.is(Service.ECU_RESET)
                || (followsReset && exchange.answer().isEmpty());
        hasProgramming |= Steps.programs(exchange);
        if (Steps.programs(exchange) || Steps.entersProgramming(exchange)) {
            session = Session.PROGRAMMING;
        } else if (exchange.leavesProgramming()) {
            session = Session.DEFAULT;
        } else if (exchange.is(Service.SESSION_CONTROL) && !exchange.isRefused()) {
            session = Session.OTHER;
        }
    }

    /** Ends the stretch. */
    void finish() {
        List<Exchange> exchanges = List.copyOf(stretch);
        stretch.clear();
        exchanges.forEach(kept::release);
        if (hasProgramming) {
            for (List<Exchange> run : RunBorders.split(exchanges)) {
                run.forEach(kept::keep);
                RunDraft draft = new RunDraft(ecu, run, 0);
                long start = draft.startNanos();
                long end = draft.endNanos();
                runs.accept(new RunDraft(ecu, run, (int) strayAnswerNanos.stream()
                        .filter(nanos -> nanos > start && nanos < end)
                        .count()));
            }
        }
        hasProgramming = false;
        followsReset = false;
        session = Session.DEFAULT;
    }
}
