package otasim.sim.recording;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import otasim.link.uds.Service;

/**
 * Where a run's time goes. It needs only the bytes and times of the exchanges, so it divides a simulated run exactly as it
 * does a recorded one.
 *
 * @param spans in order, and without gaps from the first request that is not a tester-present to the run's last frame
 */
public record Phases(List<Span> spans) {
    /** A stretch of one phase. A run that erases region by region has several of erase and of transfer. */
    public record Span(Phase phase, long startNanos, long endNanos) {}

    /** Takes the exchanges of one run in the order of their starts. Tester-presents at either end do not count. */
    public static Phases of(List<Exchange> exchanges) {
        List<Exchange> steps = exchanges.stream()
                .filter(exchange -> !exchange.is(Service.TESTER_PRESENT))
                .toList();
        if (steps.isEmpty()) {
            return new Phases(List.of());
        }
        List<Download> image =
                Download.among(steps).stream().filter(Download::isImage).toList();
        Set<Exchange> openings = Collections.newSetFromMap(new IdentityHashMap<>());
        image.forEach(download -> openings.add(download.firstExchange()));

        Borders borders = new Borders(steps.get(0).startNanos());
        int downloadsLeft = image.size();
        for (Exchange step : steps) {
            if (step.erases() && (downloadsLeft > 0 || image.isEmpty())) {
                borders.enter(Phase.ERASE, step.startNanos());
            } else if (openings.remove(step)) {
                borders.enter(Phase.TRANSFER, step.startNanos());
                downloadsLeft--;
            }
        }
        if (!image.isEmpty()) {
            borders.enter(
                    Phase.FINISH, image.get(image.size() - 1).lastExchange().endNanos());
        }
        return new Phases(borders.closeAt(
                steps.stream().mapToLong(Exchange::endNanos).max().orElseThrow()));
    }

    public long nanos(Phase phase) {
        return spans.stream()
                .filter(span -> span.phase() == phase)
                .mapToLong(span -> span.endNanos() - span.startNanos())
                .sum();
    }

    public long totalNanos() {
        return spans.isEmpty()
                ? 0
                : spans.get(spans.size() - 1).endNanos() - spans.get(0).startNanos();
    }

    /** The phase in which an exchange starts. */
    public Phase phaseOf(Exchange exchange) {
        Phase phase = Phase.PREAMBLE;
        for (Span span : spans) {
            if (span.startNanos() <= exchange.startNanos()) {
                phase = span.phase();
            }
        }
        return phase;
    }

    private static final class Borders {
        private final List<Span> spans = new ArrayList<>();
        private Phase phase = Phase.PREAMBLE;
        private long sinceNanos;

        Borders(long startNanos) {
            sinceNanos = startNanos;
        }

        void enter(Phase next, long nanos) {
            if (next != phase) {
                // DoIP messages of two connections can overlap.
                long border = Math.max(nanos, sinceNanos);
                spans.add(new Span(phase, sinceNanos, border));
                phase = next;
                sinceNanos = border;
            }
        }

        List<Span> closeAt(long nanos) {
            spans.add(new Span(phase, sinceNanos, nanos));
            return List.copyOf(spans);
        }
    }
}
