package otasim.delta.compose;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import otasim.delta.codec.DiffHints;
import otasim.delta.image.AddressMap;
import otasim.delta.image.FlashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;
import otasim.delta.method.Edits;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;

/** Chains whose images have gaps and lie among preserved bytes. */
class FlashMapComposeTest {
    private static final int BLOCK_BYTES = 256;
    private static final BlockLayout LAYOUT = BlockLayout.of(new BlockLayout.Run(20, BLOCK_BYTES));

    @Test
    void aMergedChainHasTheLastImagesBytesAndHoles() {
        Edits.seeds(450)
                .forEach(seed -> Edits.check(getClass(), seed, () -> mergeRandomChain(new SplittableRandom(seed))));
    }

    private static void mergeRandomChain(SplittableRandom random) {
        Extents preserved = ranges(random, random.nextInt(3), 2 * BLOCK_BYTES).minus(Extents.of(0, 2 * BLOCK_BYTES));
        FlashMap map = new FlashMap(LAYOUT, AddressMap.of(0, LAYOUT.totalBytes()), 0xFF, Extents.NONE, preserved);
        Extents lead = Extents.of(BLOCK_BYTES + random.nextInt(2) * 9, 2 * BLOCK_BYTES);
        byte[] bytes = new byte[LAYOUT.totalBytes()];
        random.nextBytes(bytes);
        byte[] unit = bytes.clone();
        List<PlacedImage> images = new ArrayList<>();
        Extents data = Extents.NONE;
        for (int release = 0; release < 3; release++) {
            if (release == 0 || random.nextBoolean()) {
                Extents kept = random.nextBoolean() ? data : Extents.NONE;
                data = ranges(random, random.nextInt(3), 6 * BLOCK_BYTES)
                        .minus(Extents.of(0, lead.end()))
                        .union(lead)
                        .union(kept);
            }
            random.ints(5, 0, data.end()).forEach(offset -> bytes[offset]++);
            images.add(PlacedImage.raw(bytes.clone())
                    .without(Extents.of(0, bytes.length).minus(data), 0xFF));
        }
        List<NamedPatch> steps = IntStream.range(0, 2)
                .mapToObj(i -> new NamedPatch(
                        "step " + i,
                        new Differ(images.get(i), images.get(i + 1), map, RamBudget.DEFAULT, DiffHints.NONE)
                                .diff(Method.WIDE_BLOCK)))
                .toList();
        ImageId base = steps.get(0).patch().header().oldImage();
        base.checked().copy(images.get(0).flat(), unit);
        byte[] installed = Arrays.copyOf(unit, base.bytes());
        byte[] expected = steps.get(1).patch().header().masked(images.get(2).flat());

        List<Patch> merged = new ArrayList<>(
                List.of(Composer.diffAgain(installed, steps, Method.TINY, RamBudget.DEFAULT, DiffHints.NONE)));
        if (Composer.canMerge(steps)) {
            merged.add(Composer.merge(steps, RamBudget.DEFAULT));
        }

        for (Patch patch : merged) {
            assertThat(InPlaceApplier.apply(installed, Patch.parse(patch.bytes()), RamBudget.DEFAULT)
                            .image())
                    .isEqualTo(expected);
            assertThat(patch.header().newImage())
                    .isEqualTo(steps.get(1).patch().header().newImage());
        }
    }

    private static Extents ranges(SplittableRandom random, int count, int maxBytes) {
        return Extents.of(random.ints(count, 0, 12 * BLOCK_BYTES)
                .mapToObj(start -> new Extents.Extent(start, start + 1 + random.nextInt(maxBytes)))
                .toList());
    }
}
