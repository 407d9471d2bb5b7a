package otasim.gateway.campaign;

import com.google.protobuf.ByteString;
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
import otasim.proto.CounterReset;
import otasim.proto.EcuRecord;
import otasim.proto.GatewayState;
import otasim.proto.InstallRecord;
import otasim.proto.KeyRecord;
import otasim.proto.MergeRecord;
import otasim.proto.PackageRecord;
import otasim.proto.VehicleRecord;

/** One atomic change to the stored state. It keeps packages, campaigns, merges and history consistent with each other. */
final class Transaction {
    static final int KEPT_PACKAGES = 100;
    static final int KEPT_CAMPAIGNS = 500;
    static final int KEPT_INSTALLS = 10_000;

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

    void setVehicle(VehicleRecord vehicle) {
        state.setVehicle(vehicle);
    }

    void setKeys(KeyRecord keys) {
        state.setKeys(keys);
    }

    /** The ECU keeps its image, which no longer counts as a release. False means that its counter was not higher. */
    boolean lowerCounter(CounterReset reset, List<String> signers) {
        if (records().ecu(reset.getEcuId()).getRelease() <= reset.getRelease()) {
            return false;
        }
        EcuRecord.Builder ecu = ecu(reset.getEcuId());
        Diagnosis.acceptedImageOf(ecu.build()).ifPresent(ecu::setAcceptedImageSha256);
        ecu.setRelease(reset.getRelease()).clearReleasePackageId().clearReleaseImageSha256();
        log(InstallRecord.Kind.COUNTER_LOWERED, ecu.getId(), ecu.getImageSha256())
                .addAllSigners(signers);
        return true;
    }

    void logPackage(InstallRecord.Kind kind, long campaignId, Step step, ByteString image) {
        InstallRecord.Builder entry =
                log(kind, step.ecuId(), image).setCampaignId(campaignId).setPackageId(step.packageId());
        packageBuilder(step.packageId()).ifPresent(held -> entry.addSigners(held.getSigner()));
    }

    private InstallRecord.Builder log(InstallRecord.Kind kind, String ecuId, ByteString image) {
        if (state.getInstallsCount() == KEPT_INSTALLS) {
            state.removeInstalls(0);
        }
        return state.addInstallsBuilder()
                .setEpochMillis(System.currentTimeMillis())
                .setEcuId(ecuId)
                .setKind(kind)
                .setRelease(ecu(ecuId).getRelease())
                .setImageSha256(image);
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
                    .setImageSha256(last.image())
                    .setReversible(last.isReversible())
                    .setGroup(last.target().getGroup());
            steps.forEach(step -> packageBuilder(step.packageId())
                    .orElseThrow()
                    .setState(PackageRecord.State.INSTALLING)
                    .setCampaignId(id));
        }
    }

    /**
     * The ECU runs the step's image. That counts even if its campaign was cancelled a moment too late. If its key was revoked
     * a moment too late, it is only logged, so that it cannot undo the statement's reset of the counter.
     */
    void recordInstalled(long campaignId, Step step, boolean usedFallback, boolean usedMergedPatch) {
        String ecuId = step.ecuId();
        if (records().isRevoked(step.packageId())) {
            logPackage(InstallRecord.Kind.INSTALLED, campaignId, step, step.image());
            return;
        }
        if (step.release() >= ecu(ecuId).getRelease()) {
            ecu(ecuId)
                    .setRelease(step.release())
                    .setReleasePackageId(step.packageId())
                    .setReleaseImageSha256(step.image());
        }
        ecu(ecuId).setAcceptedImageSha256(step.image()).clearBegunPackageIds();
        logPackage(InstallRecord.Kind.INSTALLED, campaignId, step, step.image());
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

    private void settleCampaigns() {
        for (CampaignRecord.Builder campaign : state.getCampaignsBuilderList()) {
            if (campaign.getEndedEpochMillis() == 0 && Records.hasEnded(campaign.build())) {
                campaign.setEndedEpochMillis(System.currentTimeMillis());
                settlePackages(campaign.getId());
            }
        }
    }

    /** Once a campaign has ended, each of its packages is installed, failed, rolled back, or deferred again after a cancellation. */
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
        if (shortOfIt.contains(Assignment.Outcome.FAILED)) {
            return PackageRecord.State.FAILED;
        }
        return shortOfIt.contains(Assignment.Outcome.ROLLED_BACK)
                ? PackageRecord.State.ROLLED_BACK
                : PackageRecord.State.DEFERRED;
    }

    private void dropHistory() {
        List<PackageRecord> oldPackages = allButNewest(
                state.getPackagesList().stream()
                        .filter(held -> !Records.isWaiting(held))
                        .sorted(Comparator.comparingLong(PackageRecord::getCampaignId)),
                KEPT_PACKAGES);
        if (!oldPackages.isEmpty()) {
            Records now = records();
            keepPackages(held ->
                    !oldPackages.contains(held) || now.ecuThatNeeds(held).isPresent());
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

    Stream<Assignment.Builder> assignments(long campaignId) {
        return state.getCampaignsBuilderList().stream()
                .filter(campaign -> campaign.getId() == campaignId)
                .flatMap(campaign -> campaign.getAssignmentsBuilderList().stream());
    }

    Optional<Assignment.Builder> assignment(long campaignId, String ecuId) {
        return assignments(campaignId)
                .filter(assignment -> assignment.getEcuId().equals(ecuId))
                .findFirst();
    }
}
