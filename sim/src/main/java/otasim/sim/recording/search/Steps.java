package otasim.sim.recording.search;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Service;
import otasim.sim.recording.Download;
import otasim.sim.recording.Exchange;

/** Sorts requests by what they say about where a run begins and ends. */
final class Steps {
    /** Reading data, memory and trouble codes, in UDS and in KWP2000. OBD's services lie below 0x10. */
    private static final Set<Integer> READS = Set.of(0x19, 0x1A, 0x21, 0x22, 0x23);

    private Steps() {}

    static boolean keepsAlive(Exchange step) {
        return step.is(Service.TESTER_PRESENT);
    }

    static boolean reads(Exchange step) {
        return READS.contains(step.serviceId()) || step.serviceId() < Service.SESSION_CONTROL.id();
    }

    static boolean carriesData(Exchange step) {
        return step.is(Service.TRANSFER_DATA) && step.request().length() > Download.BLOCK_HEADER_BYTES;
    }

    /** Whether it erases or downloads, or tries to. */
    static boolean programs(Exchange step) {
        return step.asksToErase() || step.is(Service.REQUEST_DOWNLOAD) || carriesData(step);
    }

    static boolean entersProgramming(Exchange step) {
        return step.is(Service.SESSION_CONTROL, Identifiers.PROGRAMMING_SESSION) && !step.isRefused();
    }

    /** Whether it undoes what a preamble did. */
    static boolean restores(Exchange step) {
        return step.is(Service.CONTROL_DTC_SETTING, Identifiers.DTC_ON)
                || step.is(Service.COMMUNICATION_CONTROL, 0)
                || step.is(Service.CLEAR_DTCS);
    }

    /** The index of the first step from {@code from} on that fits, or the size. */
    static int first(List<Exchange> steps, int from, Predicate<Exchange> test) {
        return IntStream.range(from, steps.size())
                .filter(i -> test.test(steps.get(i)))
                .findFirst()
                .orElse(steps.size());
    }

    /** The index of the last step before {@code to} that fits, or -1. */
    static int last(List<Exchange> steps, int to, Predicate<Exchange> test) {
        return IntStream.iterate(to - 1, i -> i >= 0, i -> i - 1)
                .filter(i -> test.test(steps.get(i)))
                .findFirst()
                .orElse(-1);
    }
}
