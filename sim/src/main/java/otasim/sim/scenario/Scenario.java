package otasim.sim.scenario;

import java.util.Locale;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.gateway.update.UpdateJob;
import otasim.link.uds.Staging;
import otasim.sim.setting.Setup;

/** One ECU that runs the old image, and a gateway that holds both images and the patch. */
public record Scenario(Setup setup, PlacedImage oldImage, PlacedImage newImage, Patch patch) {
    public Scenario {
        if (!canStage(setup, patch)) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "RAM staging needs %,d bytes for a block, but the ECU has %,d to spare. Use --staging flash, or"
                            + " raise staging_ram in the ECU profile",
                    stagedBytes(patch),
                    setup.ecu().stagingRamBytes()));
        }
    }

    public static Scenario of(Setup setup, Method method, PlacedImage oldImage, PlacedImage newImage) {
        return new Scenario(
                setup, oldImage, newImage, differ(setup, oldImage, newImage).diff(method));
    }

    /** False if a block is too large for the RAM that it is to be staged in. */
    public static boolean canStage(Setup setup, Patch patch) {
        return setup.mode().staging() != Staging.RAM
                || stagedBytes(patch) <= setup.ecu().stagingRamBytes();
    }

    /** Makes the patches between two images for this ECU and link. */
    public static Differ differ(Setup setup, PlacedImage oldImage, PlacedImage newImage) {
        return new Differ(
                oldImage.flat(),
                newImage,
                setup.ecu().applicationLayout(),
                setup.ramBudget(),
                setup.hints(newImage.linkAddress()));
    }

    /** The same patch under other conditions. */
    public Scenario with(Setup other) {
        return new Scenario(other, oldImage, newImage, patch);
    }

    public UpdateJob job() {
        return new UpdateJob(
                patch,
                setup.ecu().codeFlash().startAddress(),
                setup.mode(),
                Optional.of(newImage.flat()),
                Optional.empty());
    }

    /** If not, the staging makes no difference. */
    public boolean stagesAnything() {
        return stagedBytes(patch) > 0;
    }

    /** The RAM that staging takes beyond the budget. */
    public int stagingRamBytes() {
        return setup.mode().staging() == Staging.RAM ? stagedBytes(patch) : 0;
    }

    private static int stagedBytes(Patch patch) {
        return patch.blocks().stream()
                .filter(block -> block.header().readsOwnBlock())
                .mapToInt(patch::blockBytes)
                .max()
                .orElse(0);
    }
}
