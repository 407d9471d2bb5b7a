package otasim.delta.method;

import java.util.List;
import java.util.Random;
import otasim.delta.codec.DiffHints;
import otasim.delta.layout.BlockLayout;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.delta.sample.SampleFirmware;

/** Two releases and the layout that they lie in. */
public record Update(byte[] oldImage, byte[] newImage, BlockLayout layout) {
    /** A few small blocks in which code has moved and changed, for tests that apply a patch many times. */
    public static Update small() {
        BlockLayout layout = BlockLayout.of(new BlockLayout.Run(2, 256), new BlockLayout.Run(8, 512));
        Edits edits = new Edits(new Random(7), layout);
        byte[] oldImage = edits.image(1_200);
        byte[] newImage = edits.apply(Edits.Kind.SCATTER, edits.apply(Edits.Kind.INSERT, oldImage));
        newImage[3]++;
        return new Update(oldImage, newImage, layout);
    }

    /** Two releases of the sample firmware in the default layout, large enough for a method to use all that it has. */
    public static Update sample() {
        List<byte[]> releases = SampleFirmware.releases(1, 40_000);
        return new Update(releases.get(1), releases.get(2), Edits.LAYOUTS.get(0));
    }

    public Patch patch(Method method) {
        return Differ.diff(method, oldImage, newImage, layout, RamBudget.DEFAULT, DiffHints.NONE);
    }
}
