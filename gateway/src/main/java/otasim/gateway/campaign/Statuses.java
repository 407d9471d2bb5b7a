package otasim.gateway.campaign;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.ota.Digests;
import otasim.gateway.status.CampaignStatus;
import otasim.gateway.status.EcuStatus;
import otasim.gateway.status.PackageStatus;
import otasim.gateway.status.Progress;
import otasim.gateway.status.TargetStatus;
import otasim.proto.Assignment;
import otasim.proto.CampaignRecord;
import otasim.proto.EcuRecord;
import otasim.proto.PackageRecord;

/** One moment of the gateway as its users see it: the records, with what is known only while it runs. */
public record Statuses(
        Records records, Topology topology, Inventory inventory, Map<String, Progress> progress, Set<String> silent) {
    private static final List<CampaignStatus.State> STATE_PRECEDENCE = List.of(
            CampaignStatus.State.RUNNING,
            CampaignStatus.State.WAITING,
            CampaignStatus.State.QUEUED,
            CampaignStatus.State.FAILED,
            CampaignStatus.State.CANCELLED,
            CampaignStatus.State.INSTALLED);

    public List<EcuStatus> ecus() {
        return topology.slots().stream()
                .flatMap(slot -> Topology.idAt(slot, records).map(id -> statusOf(slot, records.ecu(id))).stream())
                .toList();
    }

    /** Oldest first, as are the campaigns. */
    public List<PackageStatus> packages() {
        return records.state().getPackagesList().stream().map(this::statusOf).toList();
    }

    public PackageStatus packageWithId(String id) {
        return statusOf(records.requirePackage(id));
    }

    public List<CampaignStatus> campaigns() {
        return records.state().getCampaignsList().stream().map(this::statusOf).toList();
    }

    public CampaignStatus campaignWithId(long id) {
        return statusOf(records.requireCampaign(id));
    }

    private EcuStatus statusOf(EcuSlot slot, EcuRecord ecu) {
        return new EcuStatus(
                ecu.getId(),
                topology.hardwareOf(ecu.getId(), records),
                slot.bus(),
                slot.ids().request(),
                slot.ids().response(),
                inventory.isOnline(slot),
                EcuStatus.Contents.valueOf(ecu.getContents().name()),
                ecu.getImageBytes(),
                Digests.hexUnlessEmpty(ecu.getImageSha256()),
                ecu.getRelease(),
                Records.runsRelease(ecu),
                !ecu.getImageSha256().isEmpty() && ecu.getHeldImageSha256().equals(ecu.getImageSha256()),
                inventory
                        .unexpectedEcuAt(slot)
                        .map(id -> "ECU '" + id + "' answers on its CAN ids. Correct the vehicle file"));
    }

    private PackageStatus statusOf(PackageRecord held) {
        return new PackageStatus(
                held.getId(),
                PackageStatus.State.valueOf(held.getState().name()),
                held.getSigner(),
                held.getFileBytes(),
                time(held.getReceivedEpochMillis()),
                Optional.of(held.getCampaignId()).filter(id -> id != 0),
                Records.stepsOf(held)
                        .map(step -> TargetStatus.of(step.target(), mergeEndingWith(step)))
                        .toList());
    }

    private Optional<TargetStatus.Merged> mergeEndingWith(Step step) {
        return records.mergesOf(step.ecuId())
                .filter(merge ->
                        merge.getPackageIds(merge.getPackageIdsCount() - 1).equals(step.packageId()))
                .findFirst()
                .map(merge -> new TargetStatus.Merged(
                        List.copyOf(merge.getPackageIdsList()), merge.getPatch().getLength()));
    }

    private CampaignStatus statusOf(CampaignRecord campaign) {
        List<CampaignStatus.Ecu> ecus = campaign.getAssignmentsList().stream()
                .map(assignment -> statusOf(campaign.getId(), assignment))
                .toList();
        return new CampaignStatus(
                campaign.getId(),
                campaign.getPackageId(),
                ecus.stream()
                        .map(CampaignStatus.Ecu::state)
                        .min(Comparator.comparingInt(STATE_PRECEDENCE::indexOf))
                        .orElseThrow(),
                time(campaign.getCreatedEpochMillis()),
                Records.hasEnded(campaign) ? Optional.of(time(campaign.getEndedEpochMillis())) : Optional.empty(),
                ecus);
    }

    private CampaignStatus.Ecu statusOf(long campaignId, Assignment assignment) {
        Optional<Progress> underWay = Optional.ofNullable(progress.get(assignment.getEcuId()))
                .filter(ecu -> ecu.campaign() == campaignId && Records.isPending(assignment));
        return new CampaignStatus.Ecu(
                assignment.getEcuId(),
                Records.isPending(assignment)
                        ? pendingState(assignment.getEcuId(), underWay.isPresent())
                        : CampaignStatus.State.valueOf(assignment.getOutcome().name()),
                assignment.getRelease(),
                Digests.hex(assignment.getImageSha256()),
                List.copyOf(assignment.getPackageIdsList()),
                underWay,
                assignment.hasRunningRelease() ? Optional.of(assignment.getRunningRelease()) : Optional.empty(),
                assignment.getUsedFallback(),
                assignment.getUsedMergedPatch(),
                Optional.of(assignment.getReason()).filter(reason -> !reason.isEmpty()),
                Optional.of(assignment.getMessage()).filter(message -> !message.isEmpty()));
    }

    private CampaignStatus.State pendingState(String ecuId, boolean isUnderWay) {
        if (progress.containsKey(ecuId)) {
            CampaignStatus.State whileAnswering =
                    isUnderWay ? CampaignStatus.State.RUNNING : CampaignStatus.State.QUEUED;
            return silent.contains(ecuId) ? CampaignStatus.State.WAITING : whileAnswering;
        }
        return topology.slotOf(ecuId, records).filter(inventory::isOnline).isPresent()
                ? CampaignStatus.State.QUEUED
                : CampaignStatus.State.WAITING;
    }

    private static String time(long epochMillis) {
        return Instant.ofEpochMilli(epochMillis).toString();
    }
}
