package otasim.sim.recording.search;

import java.util.List;
import java.util.function.Predicate;
import otasim.sim.recording.Exchange;

/** A run's exchanges, before the bus has been measured. */
record RunDraft(EcuRoutes ecu, List<Exchange> exchanges, int strayAnswers) {
    long startNanos() {
        return exchanges.get(0).startNanos();
    }

    long endNanos() {
        return exchanges.stream().mapToLong(Exchange::endNanos).max().orElseThrow();
    }

    /**
     * A tool that flashes several ECUs in turn prepares and restores them all at once, with functional requests. Where
     * another ECU is programmed between those and this ECU's own steps, they are left out, and that time with them.
     */
    RunDraft withoutWaitsFor(List<RunDraft> all) {
        int from = 0;
        int to = exchanges.size();
        int firstOwn = Steps.first(exchanges, 0, step -> !step.functional() && !Steps.keepsAlive(step));
        int lastOwn = Steps.last(exchanges, to, step -> !step.functional() && !Steps.keepsAlive(step));
        Predicate<Exchange> isStep = step -> !Steps.keepsAlive(step);
        for (RunDraft other : all) {
            if (other.ecu.equals(ecu)
                    || !other.ecu.request().channel().equals(ecu.request().channel())) {
                continue;
            }
            long start = other.exchanges
                    .get(Steps.first(other.exchanges, 0, Steps::programs))
                    .startNanos();
            long end = other.exchanges
                    .get(Steps.last(other.exchanges, other.exchanges.size(), Steps::programs))
                    .endNanos();
            if (start >= startNanos() && end <= exchanges.get(firstOwn).startNanos()) {
                from = Math.max(from, Steps.first(exchanges, 0, isStep.and(step -> step.startNanos() >= end)));
            } else if (start >= exchanges.get(lastOwn).endNanos()) {
                to = Math.min(to, Steps.last(exchanges, to, isStep.and(step -> step.startNanos() <= start)) + 1);
            }
        }
        return new RunDraft(ecu, exchanges.subList(from, to), strayAnswers);
    }
}
