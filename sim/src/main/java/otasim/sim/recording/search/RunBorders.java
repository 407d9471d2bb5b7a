package otasim.sim.recording.search;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import otasim.link.uds.Service;
import otasim.sim.recording.Download;
import otasim.sim.recording.Exchange;

/** Cuts a stretch of exchanges into its runs, and takes off their ends what is no part of them. */
final class RunBorders {
    /** A read that is answered this often is a logger's, which does not care whether a run goes on. */
    private static final int POLLING_REPEATS = 4;

    private RunBorders() {}

    static List<List<Exchange>> split(List<Exchange> stretch) {
        List<List<Exchange>> runs = new ArrayList<>();
        for (List<Exchange> rest = stretch; !rest.isEmpty(); ) {
            int border = startOfSecondRun(rest);
            List<Exchange> run = trim(rest.subList(0, border));
            if (isRun(run)) {
                runs.add(run);
            }
            rest = stretch.subList(stretch.size() - rest.size() + border, stretch.size());
        }
        return runs;
    }

    /** A second run erases or downloads after the first has sent data and then left programming, or entered it anew. */
    private static int startOfSecondRun(List<Exchange> steps) {
        int data = Steps.first(steps, 0, Steps::carriesData);
        int closing = Steps.first(steps, data, step -> step.leavesProgramming() || Steps.entersProgramming(step));
        int next = Steps.first(steps, closing, step -> step.asksToErase() || step.is(Service.REQUEST_DOWNLOAD));
        if (next == steps.size()) {
            return next;
        }
        int earliest = steps.get(closing).leavesProgramming()
                ? closing + 1
                : Steps.last(
                                steps,
                                closing,
                                step -> Steps.programs(step)
                                        || step.is(Service.TRANSFER_EXIT)
                                        || step.is(Service.ROUTINE_CONTROL))
                        + 1;
        int latest = Math.min(next, Steps.first(steps, earliest, Steps::entersProgramming));
        return repeatedOpening(steps, earliest, latest).orElseGet(() -> afterLongestPause(steps, earliest, latest));
    }

    /** The same tool opens both runs with the same requests. */
    private static OptionalInt repeatedOpening(List<Exchange> steps, int earliest, int latest) {
        int opened = Steps.first(steps, 0, step -> Steps.entersProgramming(step) || Steps.programs(step));
        int border = latest;
        for (int i = opened - 1; i >= 0; i--) {
            if (Steps.keepsAlive(steps.get(i))) {
                continue;
            }
            border = Steps.last(steps, border, step -> !Steps.keepsAlive(step));
            if (border < earliest || !isAlike(steps.get(border), steps.get(i))) {
                return OptionalInt.empty();
            }
        }
        return border < latest ? OptionalInt.of(border) : OptionalInt.empty();
    }

    private static boolean isAlike(Exchange one, Exchange other) {
        return one.serviceId() == other.serviceId()
                && one.request().at(1) == other.request().at(1);
    }

    private static int afterLongestPause(List<Exchange> steps, int earliest, int latest) {
        int from = Math.max(earliest, Steps.last(steps, latest, Steps::restores) + 1);
        return IntStream.rangeClosed(from, latest)
                .filter(i -> !Steps.keepsAlive(steps.get(i)))
                .boxed()
                .max(Comparator.comparingLong(i -> steps.get(i).startNanos()
                        - steps.get(Steps.last(steps, i, step -> !Steps.keepsAlive(step)))
                                .endNanos()))
                .orElse(latest);
    }

    private static List<Exchange> trim(List<Exchange> steps) {
        Map<ByteBuffer, Long> answeredReads = steps.stream()
                .filter(step -> Steps.reads(step) && step.isAccepted())
                .collect(Collectors.groupingBy(
                        step -> ByteBuffer.wrap(step.request().bytes()), Collectors.counting()));
        Predicate<Exchange> belongs = step -> !Steps.keepsAlive(step)
                && !(Steps.reads(step)
                        && answeredReads.getOrDefault(
                                        ByteBuffer.wrap(step.request().bytes()), 0L)
                                >= POLLING_REPEATS);
        int first = Steps.first(steps, 0, belongs);
        return List.copyOf(steps.subList(first, Math.max(first, Steps.last(steps, steps.size(), belongs) + 1)));
    }

    /** Signals can look like a request and its answer, but not like a conversation. An upload is no run. */
    private static boolean isRun(List<Exchange> steps) {
        Predicate<Exchange> isHeard =
                step -> step.answer().isPresent() || step.pending().isPresent();
        List<Exchange> questions = steps.stream()
                .filter(step -> !step.functional() && !step.suppressesAnswer() && !Steps.keepsAlive(step))
                .toList();
        long heard = questions.stream().filter(isHeard).count();
        List<Download> downloads = Download.among(steps);
        boolean programs = downloads.stream()
                        .anyMatch(download -> download.range().isPresent()
                                || download.blocks().size() > 1)
                || steps.stream()
                        .anyMatch(step -> isHeard.test(step)
                                && (step.erases()
                                        || (step.isRefused()
                                                && Steps.programs(step)
                                                && steps.stream().anyMatch(Steps::entersProgramming)
                                                && !Steps.carriesData(step))));
        return programs && heard >= 2 && 2 * heard >= questions.size();
    }
}
