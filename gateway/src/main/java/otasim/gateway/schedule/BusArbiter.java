package otasim.gateway.schedule;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import otasim.link.profile.BusTime;
import otasim.link.profile.LinkProfile;

/**
 * Decides which requests may send on one bus. The most urgent goes first, and interrupts a less urgent one between two of
 * its frames. Usually one request sends at a time; several do if STmin leaves gaps between their frames.
 */
final class BusArbiter {
    /** A request that wants the bus. */
    interface Claim {
        double urgency();

        /** Starts or goes on sending. */
        void grant();

        /** Stops after the frame under way. */
        void revoke();
    }

    private static final Comparator<Claim> BY_URGENCY = Comparator.comparingDouble(Claim::urgency);

    private final SessionLimits limits;
    private final int maxConcurrentRequests;
    private final List<Claim> waiting = new ArrayList<>();
    private final List<Claim> sending = new ArrayList<>();
    private int sessions;

    BusArbiter(LinkProfile link) {
        limits = SessionLimits.of(link);
        BusTime chunk = link.formula(link.chunkBytes());
        // The pauses that STmin puts into one ECU's chunk have room for other ECUs' frames.
        maxConcurrentRequests = (int) Math.ceil(
                (double) (chunk.totalNanos() - chunk.waitNanos()) / (chunk.requestNanos() + chunk.responseNanos()));
    }

    SessionLimits limits() {
        return limits;
    }

    boolean hasRoomForSession() {
        return sessions < limits.maxSessions();
    }

    void openSession() {
        sessions++;
    }

    void closeSession() {
        sessions--;
    }

    void claim(Claim claim) {
        if (sending.size() == maxConcurrentRequests) {
            Claim weakest = Collections.min(sending, BY_URGENCY);
            if (claim.urgency() <= weakest.urgency()) {
                waiting.add(claim);
                return;
            }
            sending.remove(weakest);
            waiting.add(weakest);
            weakest.revoke();
        }
        grant(claim);
    }

    /** The claim is over, or goes its own way from now on. It may have been released before. */
    void release(Claim claim) {
        waiting.remove(claim);
        if (sending.remove(claim) && !waiting.isEmpty()) {
            Claim next = Collections.max(waiting, BY_URGENCY);
            waiting.remove(next);
            grant(next);
        }
    }

    /** Grants nothing more to those that wait. */
    void cancel() {
        waiting.clear();
    }

    private void grant(Claim claim) {
        sending.add(claim);
        claim.grant();
    }
}
