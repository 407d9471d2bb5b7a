package otasim.gateway.campaign;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.delta.patch.Patch;
import otasim.gateway.network.Identity;
import otasim.gateway.ota.Refusal;
import otasim.gateway.update.UpdateJob;
import otasim.link.uds.Fault;
import otasim.link.uds.PatchMode;
import otasim.link.uds.UpdateStatus;

/**
 * Chooses the next patch for an ECU from what that ECU has just reported, and makes the last checks before a write. It
 * prefers a patch that the ECU is in the middle of, then the newest step that fits the installed image (merged with the
 * later steps if possible), and then a package's full fallback image.
 *
 * @param steps those that are not installed yet, oldest first
 */
record JobPlanner(ArtifactStore artifacts, Merger merger, List<Step> steps, Identity ecu, PatchMode mode) {
    /**
     * The one patch that the ECU is sent next.
     *
     * @param lastStep the step whose image the ECU runs afterwards
     * @param isLast whether that step completes the ECU's part in the campaign
     * @param packageCount how many packages the patch stands for
     * @param job empty if the ECU runs that image already
     * @param image that image, flat, if the gateway can work it out
     */
    record Plan(
            Step lastStep,
            boolean isLast,
            int packageCount,
            boolean isFallback,
            Optional<UpdateJob> job,
            Optional<byte[]> image) {}

    Plan plan() throws IOException {
        artifacts.requireTrusted(steps);
        steps.forEach(step -> Admission.requireHardware(step, ecu.hardware()));
        Optional<Plan> begun = ecu.status().state() == UpdateStatus.State.RUNNING ? Optional.empty() : resumedJob();
        return begun.isPresent() ? begun.get() : newJob();
    }

    /** An ECU names the patch that it is in the middle of, or has yet to be reset after. */
    private Optional<Plan> resumedJob() throws IOException {
        for (int last = 0; last < steps.size(); last++) {
            Patch own = artifacts.patch(steps.get(last));
            if (isBegun(own)) {
                return Optional.of(sending(own, last, last, false));
            }
            Optional<Patch> fallback = artifacts.fallback(steps.get(last)).filter(this::isBegun);
            if (fallback.isPresent()) {
                return Optional.of(sending(fallback.get(), last, last, true));
            }
            for (int first = 0; first < last; first++) {
                Optional<Patch> merged =
                        merger.stored(steps.subList(first, last + 1)).filter(this::isBegun);
                if (merged.isPresent()) {
                    return Optional.of(sending(merged.get(), first, last, false));
                }
            }
        }
        return Optional.empty();
    }

    private Plan newJob() throws IOException {
        int end = steps.size() - 1;
        for (int i = end; i >= 0; i--) {
            Step step = steps.get(i);
            if (step.image().equals(ecu.imageSha256())) {
                return new Plan(
                        step, i == end, 0, false, Optional.empty(), artifacts.imageAfter(steps.subList(0, i + 1)));
            }
            if (step.needsNoBase() || step.base().equals(ecu.imageSha256())) {
                Optional<Patch> merged = merger.merge(steps.subList(i, end + 1), true);
                return merged.isPresent()
                        ? sending(merged.get(), i, end, false)
                        : sending(artifacts.patch(step), i, i, false);
            }
        }
        if (steps.get(0).mayBeBaseIn(ecu.imageSha256(), ecu.imageBytes())) {
            return sending(artifacts.patch(steps.get(0)), 0, 0, false);
        }
        for (int i = end; i >= 0; i--) {
            Optional<Patch> fallback = artifacts.fallback(steps.get(i));
            if (fallback.isPresent()) {
                return sending(fallback.get(), i, i, true);
            }
        }
        throw ecu.status().isMidway()
                ? new Refusal(
                        Refusal.Reason.WRONG_BASE,
                        "wrong base image: "
                                + Fault.of(Fault.Cause.OTHER_UPDATE).describe())
                : Admission.wrongBase(steps.get(0), ecu.imageSha256());
    }

    private boolean isBegun(Patch patch) {
        return patch.id() == ecu.status().patchId();
    }

    private Plan sending(Patch patch, int first, int last, boolean isFallback) throws IOException {
        Step lastStep = steps.get(last);
        Optional<byte[]> image = artifacts.imageAfter(steps.subList(0, last + 1));
        Optional<Patch> fallback = isFallback ? Optional.empty() : artifacts.fallback(lastStep);
        try {
            UpdateJob job = new UpdateJob(patch, lastStep.target().getStartAddress(), mode, image, fallback);
            return new Plan(lastStep, last == steps.size() - 1, last - first + 1, isFallback, Optional.of(job), image);
        } catch (InvalidInputException e) {
            throw new Refusal(Refusal.Reason.NO_IMAGE_HELD, String.valueOf(e.getMessage()));
        }
    }
}
