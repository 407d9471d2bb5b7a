package otasim.sim.rig;

import java.util.OptionalLong;
import otasim.delta.codec.DiffHints;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.ecu.profile.EcuProfile;
import otasim.link.bus.FrameFaults;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.PatchMode;

/**
 * All that decides an update, apart from its images and its method.
 *
 * @param seed the source of every random choice
 */
public record Setup(EcuProfile ecu, LinkProfile link, PatchMode mode, DiffHints hints, long seed) {
    public static final long DEFAULT_SEED = 1;

    public static Setup of(EcuProfile ecu, LinkProfile link) {
        return new Setup(ecu, link, PatchMode.DEFAULT, DiffHints.NONE, DEFAULT_SEED);
    }

    public RamBudget ramBudget() {
        return new RamBudget(ecu.ramBudgetBytes(), link.chunkBytes());
    }

    public Patch diff(Method method, PlacedImage oldImage, PlacedImage newImage) {
        OptionalLong linkAddress = hints.linkAddress().isPresent() ? hints.linkAddress() : newImage.linkAddress();
        DiffHints known = new DiffHints(linkAddress, hints.instructionSet(), hints.recordBytes(), hints.patternCount());
        return Differ.diff(method, oldImage.flat(), newImage, ecu.applicationLayout(), ramBudget(), known);
    }

    public Setup withEcu(EcuProfile other) {
        return new Setup(other, link, mode, hints, seed);
    }

    public Setup withLink(LinkProfile other) {
        return new Setup(ecu, other, mode, hints, seed);
    }

    public Setup withSeed(long other) {
        return new Setup(ecu, link, mode, hints, other);
    }

    public Setup withoutFrameFaults() {
        return withLink(link.withBus(link.bus().withFaults(FrameFaults.NONE)));
    }

    public Setup withMode(PatchMode other) {
        return new Setup(ecu, link, other, hints, seed);
    }
}
