package otasim.gateway.campaign;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import otasim.proto.Assignment;
import otasim.proto.CampaignRecord;
import otasim.proto.EcuRecord;
import otasim.proto.GatewayState;
import otasim.proto.MergeRecord;
import otasim.proto.PackageRecord;

/** One atomic change to the stored state. It keeps packages, campaigns, merges and history consistent with each other. */
final class Transaction {
    static final int KEPT_PACKAGES = 100;
    static final int KEPT_CAMPAIGNS = 500;

    private final GatewayState.Builder state;

    private Transaction(GatewayState before) {
        state = before.toBuilder();
    }

    /** A change for the store to make. */
    static UnaryOperator<GatewayState> of(Consumer<Transaction> edit) {
        return before -> {
            Transaction transaction = new Transaction(before);
            edit.accept(transaction);
            transaction.settleCampaigns();
            transaction.dropHistory();
            return transaction.state.build();
        };
    }

    /** Fails one ECU's part in a campaign, unless it has ended already. */
    static UnaryOperator<GatewayState> failing(long campaignId, String ecuId, String reason, String message) {
        return of(transaction -> transaction
                .assignment(campaignId, ecuId)
                .filter(part -> part.getOutcome() == Assignment.Outcome.PENDING)
                .ifPresent(part ->
                        transaction.end(part.setReason(reason).setMessage(message), Assignment.Outcome.FAILED)));
    }

    Records records() {
        return new Records(state.build());
    }

    EcuRecord.Builder ecu(String id) {
        return state.getEcusBuilderList().stream()
                .filter(ecu -> ecu.getId().equals(id))
                .findFirst()
                .orElseGet(() -> state.addEcusBuilder().setId(id));
    }

    void forgetImage(String ecuId) {
        ecu(ecuId).clearContents().clearImageBytes().clearImageSha256();
    }

    /** For an ECU that cannot report its image: it has accepted this one. */
    void assumeImage(Step step) {
        ecu(step.ecuId())
                .setContents(EcuRecord.Contents.IMAGE)
                .setImageBytes(step.target().getImageBytes())
                .setImageSha256(step.image());
    }

    void discover(String ecuId) {
        state.setDiscoveredEcuId(ecuId);
    }

    /** Adds a package, or takes one up again, as deferred. */
    void hold(PackageRecord offered) {
        packageBuilder(offered.getId())
                .orElseGet(() -> state.addPackagesBuilder().mergeFrom(offered))
                .setState(PackageRecord.State.DEFERRED);
    }

    void removePackage(String id) {
        keepPackages(held -> !held.getId().equals(id));
    }

    /** Takes each ECU's steps, oldest first. */
    void startCampaign(String packageId, Collection<List<Step>> updatePaths) {
        long id = state.getLastCampaignId() + 1;
        CampaignRecord.Builder campaign = state.setLastCampaignId(id)
                .addCampaignsBuilder()
                .setId(id)
                .setPackageId(packageId)
                .setCreatedEpochMillis(System.currentTimeMillis());
        for (List<Step> steps : updatePaths) {
            Step last = steps.get(steps.size() - 1);
            campaign.addAssignmentsBuilder()
                    .setEcuId(last.ecuId())
                    .addAllPackageIds(Step.packageIds(steps))
                    .setRelease(last.release())
                    .setImageSha256(last.image());
            steps.forEach(step -> packageBuilder(step.packageId())
                    .orElseThrow()
                    .setState(PackageRecord.State.INSTALLING)
                    .setCampaignId(id));
        }
    }

    void cancelCampaign(long id) {
        assignments(id).forEach(assignment -> end(assignment, Assignment.Outcome.CANCELLED));
    }

    /** The ECU runs the step's image. That counts even if its campaign was cancelled a moment too late. */
    void recordInstalled(long campaignId, Step step, boolean usedFallback, boolean usedMergedPatch) {
        String ecuId = step.ecuId();
        if (step.release() >= ecu(ecuId).getRelease()) {
            ecu(ecuId)
                    .setRelease(step.release())
                    .setReleasePackageId(step.packageId())
                    .setReleaseImageSha256(step.image());
        }
        assignment(campaignId, ecuId).ifPresent(assignment -> {
            assignment
                    .setPackagesDone(assignment.getPackageIdsList().indexOf(step.packageId()) + 1)
                    .setUsedFallback(assignment.getUsedFallback() || usedFallback)
                    .setUsedMergedPatch(assignment.getUsedMergedPatch() || usedMergedPatch);
            if (assignment.getPackagesDone() == assignment.getPackageIdsCount()) {
                assignment.setOutcome(Assignment.Outcome.INSTALLED).setRunningRelease(step.release());
            }
        });
        Records now = records();
        keepMerges(merge ->
                !merge.getEcuId().equals(ecuId) || !isSuperseded(now.requirePackage(merge.getPackageIds(0)), step));
        for (PackageRecord.Builder held : state.getPackagesBuilderList()) {
            if (held.getState() == PackageRecord.State.DEFERRED
                    && !held.getId().equals(step.packageId())
                    && isSuperseded(held.build(), step)) {
                held.setState(PackageRecord.State.SUPERSEDED);
            }
        }
        settlePackages(campaignId);
    }

    /** It replaces the ECU's other merges, but for those that the ECU may be in the middle of. */
    void putMerge(MergeRecord merge) {
        keepMerges(other -> !other.getEcuId().equals(merge.getEcuId())
                || (other.getBegun() && !other.getPackageIdsList().equals(merge.getPackageIdsList())));
        state.addMerges(merge);
    }

    private static boolean isSuperseded(PackageRecord held, Step reached) {
        return Records.stepOf(held, reached.ecuId())
                .filter(step -> step.release() <= reached.release())
                .isPresent();
    }

    private void end(Assignment.Builder assignment, Assignment.Outcome outcome) {
        if (assignment.getOutcome() == Assignment.Outcome.PENDING) {
            assignment.setOutcome(outcome);
            EcuRecord ecu = records().ecu(assignment.getEcuId());
            if (Records.runsRelease(ecu)) {
                assignment.setRunningRelease(ecu.getRelease());
            }
        }
    }

    private void settleCampaigns() {
        for (CampaignRecord.Builder campaign : state.getCampaignsBuilderList()) {
            if (campaign.getEndedEpochMillis() == 0 && Records.hasEnded(campaign.build())) {
                campaign.setEndedEpochMillis(System.currentTimeMillis());
                settlePackages(campaign.getId());
            }
        }
    }

    /** Once a campaign has ended, each of its packages is installed, failed, or deferred again after a cancellation. */
    private void settlePackages(long campaignId) {
        records().findCampaign(campaignId).filter(Records::hasEnded).ifPresent(campaign -> {
            for (PackageRecord.Builder held : state.getPackagesBuilderList()) {
                if (held.getCampaignId() == campaignId && held.getState() != PackageRecord.State.SUPERSEDED) {
                    held.setState(stateAfter(campaign, held.getId()));
                }
            }
        });
    }

    private static PackageRecord.State stateAfter(CampaignRecord campaign, String packageId) {
        List<Assignment.Outcome> shortOfIt = campaign.getAssignmentsList().stream()
                .filter(assignment -> assignment.getPackageIdsList().indexOf(packageId) >= assignment.getPackagesDone())
                .map(Assignment::getOutcome)
                .toList();
        if (shortOfIt.isEmpty()) {
            return PackageRecord.State.INSTALLED;
        }
        return shortOfIt.contains(Assignment.Outcome.FAILED)
                ? PackageRecord.State.FAILED
                : PackageRecord.State.DEFERRED;
    }

    private void dropHistory() {
        List<PackageRecord> oldPackages = allButNewest(
                state.getPackagesList().stream()
                        .filter(held -> !Records.isWaiting(held))
                        .sorted(Comparator.comparingLong(PackageRecord::getCampaignId)),
                KEPT_PACKAGES);
        if (!oldPackages.isEmpty()) {
            keepPackages(held -> !oldPackages.contains(held));
        }
        List<CampaignRecord> campaigns = new ArrayList<>(state.getCampaignsList());
        if (campaigns.removeAll(allButNewest(campaigns.stream().filter(Records::hasEnded), KEPT_CAMPAIGNS))) {
            state.clearCampaigns().addAllCampaigns(campaigns);
        }
    }

    private static <T> List<T> allButNewest(Stream<T> oldestFirst, int kept) {
        List<T> all = oldestFirst.toList();
        return all.subList(0, Math.max(0, all.size() - kept));
    }

    private void keepPackages(Predicate<PackageRecord> wanted) {
        List<PackageRecord> kept =
                state.getPackagesList().stream().filter(wanted).toList();
        state.clearPackages().addAllPackages(kept);
        Set<String> ids = kept.stream().map(PackageRecord::getId).collect(Collectors.toSet());
        keepMerges(merge -> ids.containsAll(merge.getPackageIdsList()));
    }

    private void keepMerges(Predicate<MergeRecord> wanted) {
        List<MergeRecord> kept = state.getMergesList().stream().filter(wanted).toList();
        state.clearMerges().addAllMerges(kept);
    }

    private Optional<PackageRecord.Builder> packageBuilder(String id) {
        return state.getPackagesBuilderList().stream()
                .filter(held -> held.getId().equals(id))
                .findFirst();
    }

    private Stream<Assignment.Builder> assignments(long campaignId) {
        return state.getCampaignsBuilderList().stream()
                .filter(campaign -> campaign.getId() == campaignId)
                .flatMap(campaign -> campaign.getAssignmentsBuilderList().stream());
    }

    private Optional<Assignment.Builder> assignment(long campaignId, String ecuId) {
        return assignments(campaignId)
                .filter(assignment -> assignment.getEcuId().equals(ecuId))
                .findFirst();
    }
}
