package otasim.sim.chip;

import java.util.List;
import java.util.Random;
import otasim.delta.InvalidInputException;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.PlacedImage;
import otasim.ecu.profile.EcuProfile;
import otasim.sim.profile.Profile;
import otasim.sim.profile.Profiles;
import otasim.sim.result.Verdict;
import otasim.sim.rig.PatchCache;
import otasim.sim.rig.Simulation;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.text.Quoted;

/**
 * A first profile for a chip. It has been loaded, and has simulated an update.
 *
 * @param text its YAML
 */
public record StartedProfile(String chip, String text, Profile<EcuProfile> loaded, List<LeftOut> leftOut) {
    private static final int TRIAL_IMAGE_BYTES = 256;

    /** Memory of the chip that the profile does not hold. */
    public record LeftOut(String name, String range, String reason) {}

    static StartedProfile of(String file, Chip chip) {
        try {
            FlashChoice choice = new FlashChoice(chip);
            String text = ProfileText.of(file, chip, choice);
            return new StartedProfile(chip.name(), text, checked(text), List.copyOf(choice.leftOut()));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    file + ": no profile for " + Quoted.of(chip.name()) + ": " + e.getMessage(), e);
        }
    }

    private static Profile<EcuProfile> checked(String text) {
        try {
            Profile<EcuProfile> loaded = Profiles.parseEcu("its profile", text);
            tryUpdate(Setup.DEFAULT.with(Settings.ECU, loaded));
            return loaded;
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    "the file's figures cannot be simulated (" + e.getMessage() + "). " + ProfileText.BY_HAND, e);
        }
    }

    /** Changes one byte of a small image as {@code simulate} would, which takes the journal, a staging block and the decoder's RAM. */
    private static void tryUpdate(Setup setup) {
        byte[] oldImage = new byte
                [Math.min(TRIAL_IMAGE_BYTES, setup.ecu().codeFlash().layout().size(0))];
        new Random(Setup.DEFAULT_SEED).nextBytes(oldImage);
        byte[] newImage = oldImage.clone();
        newImage[0]++;
        Verdict verdict = Simulation.run(new PatchCache()
                        .pairOf(setup, placed(setup, oldImage), placed(setup, newImage))
                        .chosenScenario())
                .verdict();
        if (!verdict.isUpdated()) {
            throw new InvalidInputException("a trial update failed: " + verdict.reason());
        }
    }

    private static PlacedImage placed(Setup setup, byte[] image) {
        return setup.place(ImageFiles.parseRaw("a trial image", image));
    }
}
