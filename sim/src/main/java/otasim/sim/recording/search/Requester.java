package otasim.sim.recording.search;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Service;
import otasim.sim.recording.Download;

/** What {@link Discovery} knows of a route on which a request of interest was seen: some counts, and the latest such request. */
final class Requester {

    /** The longest plausible request of each service that testers send to all ECUs. */
    private static final Map<Integer, Integer> NETWORK_WIDE_LENGTHS = Map.of(
            Service.SESSION_CONTROL.id(), 2,
            Service.ECU_RESET.id(), 2,
            Service.TESTER_PRESENT.id(), 3,
            Service.COMMUNICATION_CONTROL.id(), 5,
            Service.CONTROL_DTC_SETTING.id(), 5,
            Service.CLEAR_DTCS.id(), 5);

    private final Route route;
    private int service = -1;
    private int detail;
    private int missingBytes;
    private long serial;
    private long lastNanos;
    private boolean claimed;
    private long programmingRequests;
    private long countedBlocks;
    private long networkWideRequests;

    /** Those of them that want an answer. */
    private long networkWideQuestions;

    private boolean segments;
    private boolean suppresses;
    private boolean asksOtherThings;

    Requester(Route route) {
        this.route = route;
    }

    static boolean isOfInterest(Pdu pdu) {
        return pdu.opens() && (isProgramming(pdu) || isNetworkWide(pdu));
    }

    static boolean isProgramming(int service) {
        return service == Service.REQUEST_DOWNLOAD.id()
                || service == Service.TRANSFER_DATA.id()
                || service == Service.ROUTINE_CONTROL.id();
    }

    private static boolean isProgramming(Pdu request) {
        return request.at(0) == Service.ROUTINE_CONTROL.id()
                ? request.at(1) == Identifiers.START_ROUTINE
                        && (request.at(2) << 8 | request.at(3)) == Identifiers.ERASE_MEMORY
                : isProgramming(request.at(0)) && request.number() > Download.BLOCK_HEADER_BYTES;
    }

    private static boolean isNetworkWide(Pdu request) {
        return request.kind() == Pdu.Kind.SINGLE
                && request.number() <= NETWORK_WIDE_LENGTHS.getOrDefault(request.at(0), 0);
    }

    /** Takes each frame on the route; null for one that is not ISO-TP. */
    void hear(@Nullable Pdu pdu, long nanos) {
        segments |= pdu == null || pdu.kind() != Pdu.Kind.SINGLE;
        if (pdu == null) {
            return;
        }
        if (pdu.kind() == Pdu.Kind.CONSECUTIVE && missingBytes > 0) {
            missingBytes -= pdu.payloadBytes();
            lastNanos = nanos;
        } else if (pdu.opens() && isProgramming(pdu)) {
            boolean isBlock = pdu.at(0) == Service.TRANSFER_DATA.id();
            countedBlocks += isBlock && service == pdu.at(0) && pdu.at(1) == ((detail + 1) & 0xFF) ? 1 : 0;
            programmingRequests++;
            asksOtherThings = true;
            ask(pdu, nanos);
        } else if (pdu.opens() && isNetworkWide(pdu)) {
            boolean suppressed = pdu.at(0) != Service.CLEAR_DTCS.id() && pdu.at(1) >= Service.SUPPRESS_BIT;
            suppresses |= suppressed;
            networkWideRequests++;
            if (pdu.at(0) != Service.TESTER_PRESENT.id()) {
                networkWideQuestions += suppressed ? 0 : 1;
                ask(pdu, nanos);
            }
        } else {
            asksOtherThings = true;
        }
    }

    private void ask(Pdu request, long nanos) {
        service = request.at(0);
        detail = request.at(1);
        missingBytes = request.number() - request.payloadBytes();
        lastNanos = nanos;
        claimed = false;
        serial++;
    }

    /** Whether the answer fits the latest request. KWP2000 and GMLAN answer with the service id alone. */
    boolean isAnsweredBy(Pdu answer, long nanos) {
        if (answer.answeredService() != service || nanos - lastNanos > Conversation.PATIENCE_NANOS) {
            return false;
        }
        if (answer.isNegative() || answer.number() == 1 || service == Service.CLEAR_DTCS.id()) {
            return true;
        }
        if (service == Service.REQUEST_DOWNLOAD.id()) {
            return answer.number() == 2 + (answer.at(1) >> 4);
        }
        return answer.at(1) == (service == Service.TRANSFER_DATA.id() ? detail : detail & ~Service.SUPPRESS_BIT);
    }

    void claim() {
        claimed = true;
    }

    /** Whether the latest request is complete, and no answer has been put down to it. */
    boolean isWaiting() {
        return missingBytes <= 0 && !claimed;
    }

    /** Whether it behaves as only a functional route does: nothing but network-wide requests, some of them wanting no answer. One alone could be a signal. */
    boolean looksFunctional() {
        return suppresses && networkWideRequests > 1 && !segments && !asksOtherThings;
    }

    /** Whether it could be functional, given that one ECU answered it so often. */
    boolean isFunctionalWith(long answers) {
        return !segments && answers > 0 && 2 * answers >= networkWideQuestions;
    }

    Route route() {
        return route;
    }

    int service() {
        return service;
    }

    /** Numbers the requests. */
    long serial() {
        return serial;
    }

    long lastNanos() {
        return lastNanos;
    }

    long programmingRequests() {
        return programmingRequests;
    }

    /** How many blocks had the counter that follows that of the block before. */
    long countedBlocks() {
        return countedBlocks;
    }
}
