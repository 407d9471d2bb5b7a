package otasim.api;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.PlacedImage;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.FaultPlan;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.TimedSink;
import otasim.sim.sweep.Sweep;
import otasim.sim.sweep.SweepListener;
import otasim.sim.sweep.SweepPlan;

/**
 * An update from one image to another, to simulate or to sweep. It is immutable and safe to share among threads; the
 * patch is made once, on first use. Names and defaults are those of the command line.
 *
 * <pre>{@code
 * SweepOutcome sweep = OtaUpdate.between(Path.of("v1.bin"), Path.of("v2.bin")).withEcu("s32k144").sweep(1);
 * assertTrue(sweep.isClean(), sweep::toString);
 * }</pre>
 *
 * <p>Bad input gives an {@link IllegalArgumentException} whose message names the cause and the mend.
 */
public final class OtaUpdate {
    private final FirmwareImage oldImage;
    private final FirmwareImage newImage;
    private final Setup setup;
    private final MethodChoice method;
    private final boolean rebase;
    private @Nullable Scenario scenario;

    private OtaUpdate(
            FirmwareImage oldImage, FirmwareImage newImage, Setup setup, MethodChoice method, boolean rebase) {
        this.oldImage = oldImage;
        this.newImage = newImage;
        this.setup = setup;
        this.method = method;
        this.rebase = rebase;
    }

    /** Reads two image files: raw binary, Intel HEX, S-record or ELF. */
    public static OtaUpdate between(Path oldFile, Path newFile) {
        return checked(() -> withDefaults(ImageFiles.read(oldFile), ImageFiles.read(newFile)));
    }

    /** Takes the contents of two such files. */
    public static OtaUpdate between(byte[] oldImage, byte[] newImage) {
        return checked(() -> withDefaults(
                ImageFiles.parse("the old image", oldImage.clone()),
                ImageFiles.parse("the new image", newImage.clone())));
    }

    /** Takes the name of a shipped ECU profile, or the path of a YAML file. */
    public OtaUpdate withEcu(String profile) {
        return with(setup.withEcu(checked(() -> Profiles.ecu(profile))));
    }

    /** Takes the name of a shipped link profile, or the path of a YAML file. */
    public OtaUpdate withLink(String profile) {
        return with(setup.withLink(checked(() -> Profiles.link(profile))));
    }

    /** Takes any name that {@code --method} does. */
    public OtaUpdate withMethod(String name) {
        return new OtaUpdate(oldImage, newImage, setup, checked(() -> MethodChoice.named(name)), rebase);
    }

    /** As {@code --staging ram}. */
    public OtaUpdate withRamStaging() {
        return with(setup.withMode(new PatchMode(Staging.RAM, setup.mode().overlap())));
    }

    /** As {@code --no-overlap}. */
    public OtaUpdate withoutOverlap() {
        return with(setup.withMode(new PatchMode(setup.mode().staging(), false)));
    }

    /** As {@code --rebase}. */
    public OtaUpdate rebased() {
        return new OtaUpdate(oldImage, newImage, setup, method, true);
    }

    /** As {@code --seed}. */
    public OtaUpdate withSeed(long seed) {
        return with(new Setup(setup.ecu(), setup.link(), setup.mode(), setup.hints(), seed));
    }

    /** Runs the update once, with these power cuts if any. */
    public SimulationOutcome simulate(PowerCut... cuts) {
        return simulate(List.of(cuts));
    }

    /** The same. With a {@linkplain SweepOutcome.Failure#cuts() failure's cuts}, it replays that failure. */
    public SimulationOutcome simulate(List<PowerCut> cuts) {
        return checked(() -> new SimulationOutcome(Simulation.run(
                scenario(), FaultPlan.ofCuts(cuts.stream().map(PowerCut::cut).toList()), TimedSink.NONE)));
    }

    /** As {@code sweep --depth}, from 1 to 3, on every core. */
    public SweepOutcome sweep(int depth) {
        return sweep(depth, 0);
    }

    /** As {@code sweep --random}. */
    public SweepOutcome storms(int count) {
        return sweep(0, count);
    }

    private SweepOutcome sweep(int depth, int storms) {
        return checked(() -> new SweepOutcome(Sweep.run(scenario(), SweepPlan.of(depth, storms), SweepListener.NONE)));
    }

    private synchronized Scenario scenario() {
        if (scenario == null) {
            scenario = method.scenario(setup, place(oldImage), place(newImage));
        }
        return scenario;
    }

    private PlacedImage place(FirmwareImage image) {
        return setup.ecu().place(image, rebase);
    }

    private OtaUpdate with(Setup changed) {
        return new OtaUpdate(oldImage, newImage, changed, method, rebase);
    }

    private static OtaUpdate withDefaults(FirmwareImage oldImage, FirmwareImage newImage) {
        Setup setup = Setup.of(Profiles.ecu(Profiles.DEFAULT_ECU), Profiles.link(Profiles.DEFAULT_LINK));
        return new OtaUpdate(oldImage, newImage, setup, MethodChoice.DEFAULT, false);
    }

    /** Keeps the internal exception type out of the API. */
    private static <T> T checked(Supplier<T> action) {
        try {
            return action.get();
        } catch (InvalidInputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
