package otasim.gateway.campaign;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import otasim.gateway.campaign.CampaignSession.TargetEcu;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.ota.Refusal;
import otasim.link.live.Threads;
import otasim.proto.Assignment;
import otasim.proto.CampaignRecord;

/**
 * Runs the unfinished campaigns on a thread of its own, one session at a time. Each ECU gets its campaigns in the order
 * of their creation, but an ECU that is offline does not hold up the campaigns of other ECUs.
 */
final class CampaignRunner implements AutoCloseable {
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(3);

    private final CampaignSession.Services services;
    private final Topology topology;
    private final ExecutorService thread = Threads.pool(1, "install");
    private volatile @Nullable CampaignSession current;

    CampaignRunner(CampaignSession.Services services, Topology topology) {
        this.services = services;
        this.topology = topology;
    }

    /** Something has changed that may let a campaign go on, or that has ended the one under way. */
    void wake() {
        stopIfEnded();
        thread.execute(this::work);
    }

    @Override
    public void close() {
        thread.shutdown();
        stopIfEnded();
        try {
            // An ECU that is slow to answer is not waited for: the next start reads it anyway.
            thread.awaitTermination(STOP_TIMEOUT.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void work() {
        for (Optional<CampaignSession> next = nextSession();
                next.isPresent() && !thread.isShutdown();
                next = nextSession()) {
            current = next.get();
            stopIfEnded();
            next.get().run();
            current = null;
        }
    }

    private void stopIfEnded() {
        CampaignSession session = current;
        if (session != null && (thread.isShutdown() || !records().isUnfinished(session.campaignId()))) {
            session.stop();
        }
    }

    private Optional<CampaignSession> nextSession() {
        records().unfinishedCampaigns().forEach(this::failImpossibleTargets);
        Records records = records();
        Set<String> reserved = new HashSet<>();
        for (CampaignRecord campaign : records.unfinishedCampaigns()) {
            List<TargetEcu> targets = targetsOf(campaign, records, reserved);
            if (!targets.isEmpty()) {
                return Optional.of(new CampaignSession(services, campaign.getId(), targets));
            }
            reserved.addAll(idsWith(campaign, Assignment.Outcome.PENDING));
        }
        return Optional.empty();
    }

    private List<TargetEcu> targetsOf(CampaignRecord campaign, Records records, Set<String> reserved) {
        Set<String> pending = idsWith(campaign, Assignment.Outcome.PENDING);
        Map<String, TargetEcu> present = new LinkedHashMap<>();
        for (Assignment assignment : campaign.getAssignmentsList()) {
            String ecuId = assignment.getEcuId();
            Optional<EcuSlot> slot = topology.slotOf(ecuId, records).filter(services.inventory()::isOnline);
            if (slot.isPresent() && pending.contains(ecuId) && !reserved.contains(ecuId)) {
                List<Step> steps = records.stepsOf(assignment);
                List<Step> stepsLeft = steps.subList(assignment.getPackagesDone(), steps.size());
                List<String> predecessors =
                        slot.get().after().stream().filter(pending::contains).toList();
                present.put(ecuId, new TargetEcu(ecuId, slot.get(), stepsLeft, predecessors));
            }
        }
        return present.values().stream()
                .filter(target -> present.keySet().containsAll(target.pendingPredecessors()))
                .toList();
    }

    /** An ECU that the car turns out not to have, or that must come after one that has failed. */
    private void failImpossibleTargets(CampaignRecord campaign) {
        Records records = records();
        Set<String> failed = idsWith(campaign, Assignment.Outcome.FAILED);
        for (String ecuId : idsWith(campaign, Assignment.Outcome.PENDING)) {
            Optional<EcuSlot> slot = topology.slotOf(ecuId, records);
            if (slot.isEmpty()) {
                Refusal unknown = topology.unknown(ecuId, records);
                fail(campaign, ecuId, unknown.reason().code(), unknown.getMessage());
            } else {
                slot.get().after().stream()
                        .filter(failed::contains)
                        .findFirst()
                        .map(earlier -> "ECU '" + earlier
                                + "' must be updated first, and was not. Fix that, and send the package again")
                        .ifPresent(message -> fail(campaign, ecuId, "blocked", message));
            }
        }
    }

    private void fail(CampaignRecord campaign, String ecuId, String reason, String message) {
        services.store().note(Transaction.failing(campaign.getId(), ecuId, reason, message));
    }

    private static Set<String> idsWith(CampaignRecord campaign, Assignment.Outcome outcome) {
        return campaign.getAssignmentsList().stream()
                .filter(assignment -> assignment.getOutcome() == outcome)
                .map(Assignment::getEcuId)
                .collect(Collectors.toSet());
    }

    private Records records() {
        return new Records(services.store().state());
    }
}
