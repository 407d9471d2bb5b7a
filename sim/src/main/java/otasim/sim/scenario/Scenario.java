package otasim.sim.scenario;

import java.util.Locale;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.delta.image.FlashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.Extents;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;
import otasim.ecu.flash.FlashMemory;
import otasim.gateway.update.Certificates;
import otasim.gateway.update.Payload;
import otasim.gateway.update.UpdateJob;
import otasim.gateway.update.WayBack;
import otasim.link.uds.Install;
import otasim.link.uds.Staging;
import otasim.sim.result.ImageNotes;
import otasim.sim.setting.Setup;

/**
 * One ECU that runs the old image, and a gateway that holds both images and the patch.
 *
 * @param wayBack the reverse patch, if the setup needs one
 */
public record Scenario(Setup setup, PlacedImage oldImage, PlacedImage newImage, Patch patch, Optional<Patch> wayBack) {
    /** An ECU from the factory has the counter 0. */
    private static final long SIMULATED_RELEASE = 1;

    public Scenario {
        Schemes.whyNot(setup)
                .or(() -> whyNotStaged(setup, patch))
                .or(() -> wayBack.flatMap(reverse -> whyNotStaged(setup, reverse))
                        .map(reason -> "on the way back, " + reason))
                .ifPresent(reason -> {
                    throw new InvalidInputException(reason);
                });
    }

    public Scenario(Setup setup, PlacedImage oldImage, PlacedImage newImage, Patch patch) {
        this(
                setup,
                oldImage,
                newImage,
                patch,
                setup.needsReversePatch()
                        ? Optional.of(reversePatch(setup, oldImage, newImage, patch, patch.method()))
                        : Optional.empty());
    }

    /** From the new image to as much of the old one as the patch can touch, with the same bytes preserved. */
    public static Patch reversePatch(
            Setup setup, PlacedImage oldImage, PlacedImage newImage, Patch patch, Method method) {
        FlashMap map = setup.ecu().flashMap();
        PatchHeader header = patch.header();
        Extents below = Extents.of(0, map.layout().start(map.layout().blockAt(header.leadBytes())));
        Setup guarded = setup.withEcu(setup.ecu()
                .withRanges(
                        map.protectedBytes(),
                        map.preserved().union(header.surroundings().preserved().minus(map.protectedBlocks()))));
        PlacedImage target = oldImage.without(below.union(map.protectedBlocks()), map.erasedValue());
        if (target.data().isEmpty()) {
            throw new InvalidInputException(
                    "no reverse patch can be made: OLD lies wholly below NEW or in protected flash, where the update leaves it alone");
        }
        int leadBytes = target.leadBytes();
        // A patch carries over what lies beneath its image in the first block, but the new image's bytes there must go.
        Extents beneath = newImage.data()
                .intersect(Extents.of(map.layout().start(map.layout().blockAt(leadBytes)), leadBytes));
        try {
            Patch reverse = differ(
                            guarded,
                            newImage,
                            target.with(target.flat(), target.data().union(beneath)))
                    .diff(method);
            PatchHeader made = reverse.header();
            return beneath.isEmpty()
                    ? reverse
                    : new Patch(
                            new PatchHeader(method, made.oldImage(), made.newImage(), leadBytes, made.surroundings()),
                            reverse.layout(),
                            reverse.parameters(),
                            reverse.blocks());
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    "no reverse patch can be made, for which OLD is the new image: " + e.getMessage(), e);
        }
    }

    public static Scenario of(Setup setup, Method method, PlacedImage oldImage, PlacedImage newImage) {
        return new Scenario(
                setup, oldImage, newImage, differ(setup, oldImage, newImage).diff(method));
    }

    /** Empty unless the ECU has no room to stage one of the patch's blocks. */
    public static Optional<String> whyNotStaged(Setup setup, Patch patch) {
        if (setup.mode().install() == Install.DUAL_BANK) {
            return Optional.empty();
        }
        boolean inRam = setup.mode().staging() == Staging.RAM;
        if (!patch.hasRoomToStage(
                setup.ecu().codeFlash().layout(), inRam ? patch::preservesBytes : patch::needsStaging)) {
            boolean preserves = !patch.hasRoomToStage(setup.ecu().codeFlash().layout(), patch::preservesBytes);
            return Optional.of(
                    "staging needs a free flash block as large as the one being rewritten, and the images leave none. "
                            + (preserves
                                    ? "Preserved bytes are always staged in flash, so leave"
                                    : "Use --staging ram or --method compressed, or leave")
                            + " one block above the image's start empty");
        }
        return Optional.of(ramStagedBytes(patch))
                .filter(bytes -> inRam && bytes > setup.ecu().stagingRamBytes())
                .map(bytes -> String.format(
                        Locale.ROOT,
                        "RAM staging needs %,d bytes for a block, but the ECU has %,d to spare. Use --staging flash, or raise staging_ram in the ECU profile",
                        bytes,
                        setup.ecu().stagingRamBytes()));
    }

    /** Makes the patches between two images for this ECU and link. */
    public static Differ differ(Setup setup, PlacedImage oldImage, PlacedImage newImage) {
        return new Differ(
                oldImage, newImage, setup.ecu().flashMap(), setup.ramBudget(), setup.hints(newImage.linkAddress()));
    }

    /** The same patch under other conditions. */
    public Scenario with(Setup other) {
        return other.needsReversePatch() && wayBack.isPresent()
                ? new Scenario(other, oldImage, newImage, patch, wayBack)
                : new Scenario(other, oldImage, newImage, patch);
    }

    public UpdateJob job() {
        return job(false);
    }

    /** After power cuts alone, the same patch must finish the update. Only where a bit has decayed may a full image rescue it. */
    public UpdateJob jobFor(FlashMemory memory) {
        return job(memory.decayedBits() > 0 && !isSentPlain());
    }

    private UpdateJob job(boolean withFallback) {
        UpdateJob job = new UpdateJob(
                        patch,
                        setup.ecu().codeFlash().startAddress(),
                        setup.mode(),
                        Optional.of(patch.header().masked(newImage.flat())),
                        withFallback
                                ? Optional.of(differ(setup, oldImage, newImage).diff(Method.FULL))
                                : Optional.empty(),
                        Optional.of(newImage)
                                .filter(image -> isSentPlain())
                                .map(image ->
                                        Payload.Plain.of(image, setup.ecu().flashMap())),
                        setup.programming())
                .with(setup.signer()
                        .map(signer -> Certificates.signed(
                                SIMULATED_RELEASE,
                                setup.ecu().hardware(),
                                patch,
                                wayBack,
                                setup.keepsWayBack(),
                                signer::sign))
                        .orElse(Certificates.NONE));
        return wayBack.map(reverse -> job.with(new WayBack(
                        reverse,
                        Optional.of(reverse.header().masked(oldImage.flat())),
                        withFallback
                                ? Optional.of(reversePatch(setup, oldImage, newImage, patch, Method.FULL))
                                : Optional.empty())))
                .orElse(job);
    }

    /** Whether the image itself crosses the bus, and not the patch. */
    public boolean isSentPlain() {
        return UpdateJob.goesPlain(patch, setup.sequence())
                && setup.mode().isPlainReflash()
                && setup.signer().isEmpty();
    }

    /** If not, the staging makes no difference. */
    public boolean stagesAnything() {
        return ramStagedBytes(patch) > 0 && setup.mode().install() != Install.DUAL_BANK;
    }

    /** The RAM that staging takes beyond the budget. */
    public int stagingRamBytes() {
        return setup.mode().staging() == Staging.RAM && stagesAnything() ? ramStagedBytes(patch) : 0;
    }

    private static int ramStagedBytes(Patch patch) {
        return patch.blocks().stream()
                .filter(block -> block.header().readsOwnBlock() && !patch.preservesBytes(block))
                .mapToInt(patch::blockBytes)
                .max()
                .orElse(0);
    }

    public ImageNotes imageNotes() {
        return ImageCheck.of(this);
    }
}
