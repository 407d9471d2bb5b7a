package otasim.sim.recording;

import java.util.Optional;
import otasim.link.uds.Identifiers;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/**
 * A request, and all that one ECU said to it.
 *
 * @param functional whether the request was addressed to all ECUs
 * @param answer the final one, positive or negative; empty if it was suppressed, lost or never sent
 */
public record Exchange(
        TimedMessage request, boolean functional, Optional<Pending> pending, Optional<TimedMessage> answer) {

    /** The "response pending" answers (0x78) before the final one. */
    public record Pending(int count, long firstNanos, long lastNanos) {}

    public int serviceId() {
        return request.at(0);
    }

    public boolean is(Service service) {
        return serviceId() == service.id();
    }

    /** Whether it asks for this sub-function, with or without an answer. */
    public boolean is(Service service, int subFunction) {
        return is(service) && (request.at(1) & ~Service.SUPPRESS_BIT) == subFunction;
    }

    /** Whether it starts the erase routine, and the ECU did not refuse that. */
    public boolean erases() {
        return asksToErase() && !isRefused();
    }

    public boolean asksToErase() {
        return is(Service.ROUTINE_CONTROL, Identifiers.START_ROUTINE)
                && (request.at(2) << 8 | request.at(3)) == Identifiers.ERASE_MEMORY;
    }

    /** Whether it takes the ECU out of programming: a reset, or the default session. */
    public boolean leavesProgramming() {
        return (is(Service.ECU_RESET) || is(Service.SESSION_CONTROL, Identifiers.DEFAULT_SESSION)) && !isRefused();
    }

    /** Whether the tester said that it wants no positive answer. */
    public boolean suppressesAnswer() {
        return Service.suppressesResponse(request.bytes());
    }

    public boolean isAccepted() {
        return answer.isPresent() && !isRefused();
    }

    public boolean isRefused() {
        return answer.isPresent() && answer.get().at(0) == NegativeCode.MARKER;
    }

    public int pendingCount() {
        return pending.map(Pending::count).orElse(0);
    }

    public long startNanos() {
        return request.firstFrameNanos();
    }

    /** The time of its last frame. */
    public long endNanos() {
        long ecuNanos = answer.isPresent()
                ? answer.get().lastFrameNanos()
                : pending.map(Pending::lastNanos).orElse(Long.MIN_VALUE);
        return Math.max(request.lastFrameNanos(), ecuNanos);
    }
}
