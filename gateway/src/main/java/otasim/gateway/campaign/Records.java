package otasim.gateway.campaign;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import otasim.gateway.ota.Refusal;
import otasim.proto.Assignment;
import otasim.proto.CampaignRecord;
import otasim.proto.EcuRecord;
import otasim.proto.GatewayState;
import otasim.proto.MergeRecord;
import otasim.proto.PackageRecord;

/** Look-ups in one state of the store. */
record Records(GatewayState state) {
    /** An ECU that has never been seen has a blank record. */
    EcuRecord ecu(String id) {
        return state.getEcusList().stream()
                .filter(ecu -> ecu.getId().equals(id))
                .findFirst()
                .orElseGet(() -> EcuRecord.newBuilder().setId(id).build());
    }

    Optional<PackageRecord> findPackage(String id) {
        return state.getPackagesList().stream()
                .filter(held -> held.getId().equals(id))
                .findFirst();
    }

    PackageRecord requirePackage(String id) {
        return findPackage(id)
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.NOT_FOUND,
                        "the gateway holds no package of that id. Upload it, or list the packages"));
    }

    Optional<CampaignRecord> findCampaign(long id) {
        return state.getCampaignsList().stream()
                .filter(campaign -> campaign.getId() == id)
                .findFirst();
    }

    CampaignRecord requireCampaign(long id) {
        return findCampaign(id)
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.NOT_FOUND, "the gateway knows no campaign " + id + ". List the campaigns"));
    }

    boolean isUnfinished(long campaignId) {
        return findCampaign(campaignId).filter(campaign -> !hasEnded(campaign)).isPresent();
    }

    /** In the order in which they were asked for. */
    List<CampaignRecord> unfinishedCampaigns() {
        return state.getCampaignsList().stream()
                .filter(campaign -> !hasEnded(campaign))
                .toList();
    }

    List<Step> stepsOf(Assignment assignment) {
        return assignment.getPackageIdsList().stream()
                .map(id -> stepOf(requirePackage(id), assignment.getEcuId()).orElseThrow())
                .toList();
    }

    Optional<MergeRecord> findMerge(List<Step> steps) {
        return mergesOf(steps.get(0).ecuId())
                .filter(merge -> merge.getPackageIdsList().equals(Step.packageIds(steps)))
                .findFirst();
    }

    Stream<MergeRecord> mergesOf(String ecuId) {
        return state.getMergesList().stream().filter(merge -> merge.getEcuId().equals(ecuId));
    }

    /** Whether the package brought the ECU's release, and the ECU still runs it. */
    boolean isRunning(Step step) {
        EcuRecord ecu = ecu(step.ecuId());
        return ecu.getReleasePackageId().equals(step.packageId()) && runsRelease(ecu);
    }

    static boolean runsRelease(EcuRecord ecu) {
        return !ecu.getImageSha256().isEmpty() && ecu.getImageSha256().equals(ecu.getReleaseImageSha256());
    }

    static Stream<Step> stepsOf(PackageRecord held) {
        return held.getManifest().getTargetsList().stream().map(target -> new Step(held.getId(), target));
    }

    static Optional<Step> stepOf(PackageRecord held, String ecuId) {
        return stepsOf(held).filter(step -> step.ecuId().equals(ecuId)).findFirst();
    }

    static boolean hasEnded(CampaignRecord campaign) {
        return campaign.getAssignmentsList().stream().noneMatch(Records::isPending);
    }

    static boolean isPending(Assignment assignment) {
        return assignment.getOutcome() == Assignment.Outcome.PENDING;
    }

    /** Whether the gateway has promised to keep it. */
    static boolean isWaiting(PackageRecord held) {
        return held.getState() == PackageRecord.State.DEFERRED || held.getState() == PackageRecord.State.INSTALLING;
    }
}
