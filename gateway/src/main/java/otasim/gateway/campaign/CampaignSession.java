package otasim.gateway.campaign;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.delta.decode.PatchException;
import otasim.gateway.campaign.JobPlanner.Plan;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.network.Identity;
import otasim.gateway.network.Network;
import otasim.gateway.ota.Digests;
import otasim.gateway.ota.Refusal;
import otasim.gateway.schedule.EcuOutcome;
import otasim.gateway.status.GatewayEvent;
import otasim.gateway.store.Store;
import otasim.gateway.update.UpdateJob;
import otasim.gateway.update.UpdateResult;
import otasim.link.event.Event;
import otasim.link.uds.UpdateStatus;
import otasim.proto.EcuRecord;

/**
 * Sends one patch to each of some ECUs of a campaign. It claims and reads the ECUs, plans a job for each, runs the jobs
 * together, and reads the ECUs again to see what they now run. It blocks the runner's thread meanwhile.
 */
final class CampaignSession {
    private static final Logger LOG = LoggerFactory.getLogger(CampaignSession.class);

    /** What every session works with. */
    record Services(
            Store store,
            Network network,
            Inventory inventory,
            ArtifactStore artifacts,
            Merger merger,
            StatusPublisher publisher) {}

    /** An ECU of the campaign that is online, and that no earlier campaign still has to update. */
    record TargetEcu(String ecuId, EcuSlot slot, List<Step> stepsLeft, List<String> pendingPredecessors) {}

    private record Job(TargetEcu target, Plan plan, UpdateJob update, ProgressTracker tracker, boolean isForeign) {}

    private final Services services;
    private final long campaignId;
    private final List<TargetEcu> targets;
    private final CompletableFuture<Void> stop = new CompletableFuture<>();

    CampaignSession(Services services, long campaignId, List<TargetEcu> targets) {
        this.services = services;
        this.campaignId = campaignId;
        this.targets = targets;
    }

    long campaignId() {
        return campaignId;
    }

    /** From any thread. The ECUs keep what they have been sent. */
    void stop() {
        stop.complete(null);
    }

    void run() {
        try {
            List<Job> jobs = withoutBlocked(plan(read(targets, services.network()::claim)));
            if (!jobs.isEmpty() && !stop.isDone()) {
                update(jobs);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            // A gateway that is stopping takes the session's services away, which is no fault of the campaign.
            if (!stop.isDone()) {
                failAll(e);
            }
        } finally {
            targets.forEach(target -> services.network().release(target.slot()));
            services.publisher().endProgress();
        }
    }

    private void failAll(Throwable failure) {
        LOG.error("Campaign {} broke down", campaignId, failure);
        String message = failure instanceof OutOfMemoryError
                ? "the gateway has too little memory. Give it more, for example with JAVA_OPTS=-Xmx2g"
                : "the gateway failed. Its log says more";
        targets.forEach(target -> fail(target, "internal_error", message));
    }

    /** Those that answer as the ECU that is meant. */
    private Map<String, Identity> read(
            List<TargetEcu> asked, Function<EcuSlot, CompletableFuture<Optional<Identity>>> question) {
        List<CompletableFuture<Optional<Identity>>> answers =
                asked.stream().map(target -> question.apply(target.slot())).toList();
        Map<String, Identity> identities = new HashMap<>();
        for (int i = 0; i < asked.size(); i++) {
            String ecuId = asked.get(i).ecuId();
            answers.get(i)
                    .join()
                    .filter(identity -> identity.ecuId().equals(ecuId))
                    .ifPresent(identity -> identities.put(ecuId, identity));
        }
        services.inventory().caughtUp().join();
        return identities;
    }

    private List<Job> plan(Map<String, Identity> identities) {
        List<Job> jobs = new ArrayList<>();
        for (TargetEcu target : targets) {
            Optional<Plan> plan =
                    Optional.ofNullable(identities.get(target.ecuId())).flatMap(ecu -> plan(target, ecu));
            Optional<UpdateJob> update = plan.flatMap(Plan::job);
            if (update.isPresent()) {
                int patchBytes = update.get().bytes();
                ProgressTracker tracker =
                        new ProgressTracker(services.publisher(), campaignId, target.ecuId(), patchBytes);
                jobs.add(new Job(
                        target,
                        plan.orElseThrow(),
                        update.get(),
                        tracker,
                        Objects.requireNonNull(identities.get(target.ecuId())).isForeign()));
            } else {
                plan.ifPresent(done -> recordInstalled(done, false));
            }
        }
        return jobs;
    }

    private Optional<Plan> plan(TargetEcu target, Identity identity) {
        try {
            EcuRecord ecu = new Records(services.store().state()).ecu(target.ecuId());
            List<Step> steps = Admission.stillNewer(target.stepsLeft(), ecu);
            return Optional.of(
                    new JobPlanner(services.artifacts(), services.merger(), steps, identity, target.slot()).plan());
        } catch (Refusal refusal) {
            fail(target, refusal.reason().code(), refusal.getMessage());
        } catch (PatchException e) {
            fail(target, Refusal.Reason.MALFORMED.code(), String.valueOf(e.getMessage()));
        } catch (IOException e) {
            String message = "the gateway cannot read its copy of the package: " + e.getMessage() + ". Send it again";
            fail(target, "storage_failed", message);
        }
        return Optional.empty();
    }

    /** An ECU may go only if each one that must come first will finish in this session. The schedule keeps their order. */
    private static List<Job> withoutBlocked(List<Job> jobs) {
        Set<String> finishing = jobs.stream()
                .filter(job -> job.plan().isLast())
                .map(job -> job.target().ecuId())
                .collect(Collectors.toSet());
        return jobs.stream()
                .filter(job -> finishing.containsAll(job.target().pendingPredecessors()))
                .toList();
    }

    private void update(List<Job> jobs) {
        List<Network.Job> updates = new ArrayList<>();
        for (Job job : jobs) {
            String ecuId = job.target().ecuId();
            Plan plan = job.plan();
            long release = plan.lastStep().release();
            Event chosen = new GatewayEvent.PatchChosen(campaignId, ecuId, release, plan.packageCount(), job.update());
            services.publisher().emit(chosen);
            if (job.isForeign()) {
                services.store().note(Transaction.of(transaction -> transaction.forgetImage(ecuId)));
            }
            updates.add(new Network.Job(ecuId, job.target().slot(), job.update(), job.tracker()));
        }
        Map<String, EcuOutcome> outcomes =
                services.network().update(updates, stop).join();
        Map<String, Identity> identities = read(jobs.stream().map(Job::target).toList(), services.network()::readAgain);
        for (Job job : jobs) {
            String ecuId = job.target().ecuId();
            Identity identity = identities.get(ecuId);
            UpdateResult result = outcomes.get(ecuId) instanceof EcuOutcome.Tried tried ? tried.result() : null;
            if (job.isForeign() && result instanceof UpdateResult.Updated) {
                services.store()
                        .note(Transaction.of(transaction ->
                                transaction.assumeImage(job.plan().lastStep())));
                recordInstalled(job.plan(), false);
            } else if (job.isForeign()
                    && result instanceof UpdateResult.Failed failed
                    && (identity != null || job.tracker().reachedReset())) {
                // Power was not what it lacked, so each later session would erase it and end the same way.
                fail(job.target(), "update_failed", failed.reason());
            } else if (identity != null) {
                recordResult(job, identity, result);
            }
        }
    }

    /** An ECU that fell silent or was not reached stays pending, and a later session goes on with it. */
    private void recordResult(Job job, Identity identity, @Nullable UpdateResult result) {
        Step lastStep = job.plan().lastStep();
        if (identity.imageSha256().equals(lastStep.image())
                && identity.status().state() == UpdateStatus.State.RUNNING) {
            recordInstalled(job.plan(), result instanceof UpdateResult.Updated updated && updated.usedFallback());
        } else if (result instanceof UpdateResult.Failed failed) {
            if (!job.tracker().fellSilent()) {
                fail(job.target(), "update_failed", failed.reason());
            }
        } else if (result != null && !identity.imageSha256().equals(lastStep.image())) {
            fail(
                    job.target(),
                    "image_mismatch",
                    "the ECU reports an image with SHA-256 " + Digests.shortHex(identity.imageSha256())
                            + ", but the signed one has " + Digests.shortHex(lastStep.image())
                            + ". Install a package made with --method full");
        }
    }

    /** The image is kept first: after a crash in between, the next session finds the ECU there already. */
    private void recordInstalled(Plan plan, boolean fellBack) {
        plan.image().ifPresent(image -> services.artifacts().keep(plan.lastStep(), image));
        boolean usedFallback = fellBack || plan.isFallback();
        boolean usedMerge = plan.packageCount() > 1 && !fellBack;
        Consumer<Transaction> change =
                next -> next.recordInstalled(campaignId, plan.lastStep(), usedFallback, usedMerge);
        services.store().note(Transaction.of(change));
    }

    private void fail(TargetEcu target, String reason, String message) {
        services.store().note(Transaction.failing(campaignId, target.ecuId(), reason, message));
    }
}
