package otasim.delta.compose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.InvalidInputException;
import otasim.delta.block.BlockDelta;
import otasim.delta.bytes.Checksums;
import otasim.delta.codec.DiffHints;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;
import otasim.delta.match.Segment;
import otasim.delta.method.Edits;
import otasim.delta.method.Method;
import otasim.delta.method.Update;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;

class ComposerTest {
    private static final BlockLayout LAYOUT = BlockLayout.of(new BlockLayout.Run(64, 1_024));

    private final Edits edits = new Edits(new Random(1), LAYOUT);
    private final byte[] first = noise(4_000, 1);
    private final byte[] second = edits.apply(Edits.Kind.INSERT, first);
    private final byte[] third = edits.apply(Edits.Kind.SCATTER, second);

    @Test
    void aMergedChainEqualsApplyingItsSteps() {
        Edits.seeds(200).forEach(seed -> Edits.check(getClass(), seed, () -> mergeRandomChain(seed)));
    }

    @Test
    void blocksThatALaterStepRestoresAreNotRewritten() {
        byte[] changed = first.clone();
        changed[10]++;
        changed[3_000]++;
        byte[] halfReverted = changed.clone();
        halfReverted[10]--;

        Patch merged = merge(chain(Method.BLOCK, first, changed, halfReverted));

        assertThat(merged.method()).isEqualTo(Method.BLOCK);
        assertThat(merged.blocks()).extracting(BlockRecord::index).containsExactly(2);
    }

    @Test
    void aBlockOfNoiseWithAFewCopiedBytesMergesThoughItsPayloadOutgrowsIt() {
        List<byte[]> payloads = new ArrayList<>();
        for (int seed = 2; seed < 200; seed++) {
            int keptBytes = 1 + seed % 40;
            byte[] middle = Arrays.copyOf(Arrays.copyOf(first, keptBytes), 1_024);
            byte[] last = noise(1_024, seed);
            System.arraycopy(first, 0, last, 0, keptBytes);
            System.arraycopy(last, keptBytes, middle, keptBytes, 400);
            Patch merged =
                    merge(List.of(copyingPatch(first, middle, keptBytes), copyingPatch(middle, last, keptBytes + 400)));

            assertThat(apply(first, merged).image()).isEqualTo(last);
            payloads.add(merged.blocks().get(0).payload());
        }
        assertThat(payloads)
                .anyMatch(payload -> payload.length > 1_030)
                .as("one padded to differ from a stored block")
                .anyMatch(payload -> payload.length == 1_025 && payload[1_024] == 0);
    }

    @Test
    void aFullPatchMakesWhatCameBeforeItUnnecessary() {
        NamedPatch full = step("full", Method.FULL, first, second);
        List<NamedPatch> patches = List.of(
                step("before", Method.BLOCK, third, first), full, step("after", Method.WIDE_BLOCK, second, third));

        assertThat(apply(new byte[0], merge(patches)).image()).isEqualTo(third);
        assertThat(merge(patches.subList(0, 2))).isSameAs(full.patch());
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void withItsBaseAChainOfAnyMethodMergesIntoADirectPatch(Method method) {
        List<NamedPatch> patches =
                List.of(step("a", Method.WIDE_BLOCK, first, second), step("b", method, second, third));

        Patch merged = Composer.diffAgain(first, patches, Method.WIDE_BLOCK, RamBudget.DEFAULT, DiffHints.NONE);

        assertThat(merged.bytes())
                .isEqualTo(new Update(first, third, LAYOUT)
                        .patch(Method.WIDE_BLOCK)
                        .bytes());
        boolean isReadable = Set.of(Method.FULL, Method.COMPRESSED, Method.BLOCK, Method.WIDE_BLOCK)
                .contains(method);
        assertThat(Composer.canMerge(patches)).isEqualTo(isReadable);
        if (!isReadable) {
            assertRefused(patches, "b: a " + method.label(), "--base");
        }
    }

    @Test
    void aChainOfFormat1StaysInFormat1AndAMixedOneNeedsItsBase() {
        byte[][] padded = Stream.of(first, second, third)
                .map(image -> Extents.of(image.length, 8_192).fill(Arrays.copyOf(image, 8_192), 0, 0xFF))
                .toArray(byte[][]::new);
        List<NamedPatch> patches = List.of(inFormat1(padded[0], padded[1]), inFormat1(padded[1], padded[2]));

        Patch merged = Composer.diffAgain(padded[0], patches, Method.TINY, RamBudget.DEFAULT, DiffHints.NONE);

        assertThat(merged.header().version()).isEqualTo(1);
        assertThat(apply(padded[0], merged).image()).isEqualTo(padded[2]);
        assertRefused(
                List.of(patches.get(0), step("b", Method.BLOCK, padded[1], padded[2])),
                "differ in",
                "format",
                "--base");
    }

    @Test
    void aBrokenChainIsRefusedByName() {
        List<NamedPatch> patches = chain(Method.WIDE_BLOCK, first, second, third, first);
        Patch otherBlocks = new Update(second, third, Edits.LAYOUTS.get(0)).patch(Method.WIDE_BLOCK);

        assertRefused(List.of(), "no patch");
        assertRefused(List.of(patches.get(0), patches.get(2)), "step 1 and step 3 do not meet");
        assertRefused(List.of(patches.get(0), new NamedPatch("other", otherBlocks)), "step 1 and other", "--ecu");
        assertThatThrownBy(() -> Composer.diffAgain(third, patches, Method.BLOCK, RamBudget.DEFAULT, DiffHints.NONE))
                .hasMessageStartingWith("step 1: the patch is for another base image");
    }

    @Test
    void aStepThatWouldNotApplyInPlaceIsRefusedByName() {
        byte[] readsAbove = new BlockDelta(List.of(new Segment(2_000, 1_024, 0)), new byte[1_024]).toPayload(0);
        BlockRecord low = BlockRecord.stored(0, new byte[1_024]);
        BlockRecord high = BlockRecord.stored(1, new byte[1_024]);
        NamedPatch next = step("next", Method.BLOCK, first, second);

        assertRefused(
                List.of(patchOf(first, first, List.of(BlockRecord.of(0, false, 0, readsAbove))), next),
                "made: ",
                "offset 2000");
        assertRefused(List.of(patchOf(first, first, List.of(low, high)), next), "made: ", "not in order");
        assertRefused(List.of(patchOf(new byte[1], first, List.of(low)), next), "made: ", "block 1 is missing");
    }

    private static void mergeRandomChain(int seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        BlockLayout layout = Edits.LAYOUTS.get(seed % Edits.LAYOUTS.size());
        Edits edits = new Edits(random, layout);
        List<byte[]> images = new ArrayList<>(List.of(edits.image(1 + random.nextInt(3_000 + layout.size(0)))));
        List<NamedPatch> patches = new ArrayList<>();
        for (int steps = 2 + random.nextInt(4); steps > 0; steps--) {
            byte[] from = images.get(images.size() - 1);
            byte[] to = random.nextInt(4) == 0 ? images.get(random.nextInt(images.size())) : edits.applyAny(from);
            Method method =
                    random.nextInt(20) == 0 ? Method.FULL : random.nextBoolean() ? Method.BLOCK : Method.WIDE_BLOCK;
            images.add(to);
            patches.add(new NamedPatch("step", new Update(from, to, layout).patch(method)));
        }
        Patch asTheyArrive = patches.stream()
                .reduce((held, next) -> new NamedPatch("held", merge(List.of(held, next))))
                .orElseThrow()
                .patch();

        for (Patch merged : List.of(merge(patches), asTheyArrive)) {
            InPlaceApplier.Applied applied = apply(images.get(0), merged);
            assertThat(applied.image()).isEqualTo(images.get(images.size() - 1));
            assertThat(merged.blocks())
                    .allMatch(block -> block.header().readsOwnBlock()
                            == applied.selfReadingBlocks().get(block.index()));
        }
    }

    /** A patch to a one-block image that copies its first bytes, however few. */
    private static NamedPatch copyingPatch(byte[] from, byte[] to, int copiedBytes) {
        byte[] payload = BlockDelta.between(from, to, List.of(new Segment(0, copiedBytes, to.length - copiedBytes)))
                .toPayload(0);
        return patchOf(from, to, List.of(BlockRecord.of(0, true, Checksums.crc32(to), payload)));
    }

    private static NamedPatch patchOf(byte[] from, byte[] to, List<BlockRecord> blocks) {
        return new NamedPatch(
                "made", new Patch(Method.WIDE_BLOCK, LAYOUT, ImageId.of(from), ImageId.of(to), 0, new byte[0], blocks));
    }

    private static List<NamedPatch> chain(Method method, byte[]... images) {
        return IntStream.range(1, images.length)
                .mapToObj(i -> step("step " + i, method, images[i - 1], images[i]))
                .toList();
    }

    private static NamedPatch inFormat1(byte[] from, byte[] to) {
        Patch patch = new Update(from, to, LAYOUT).patch(Method.BLOCK);
        return new NamedPatch(
                "old",
                new Patch(
                        Method.BLOCK,
                        LAYOUT,
                        ImageId.format1(from),
                        ImageId.format1(to),
                        0,
                        patch.parameters(),
                        patch.blocks()));
    }

    private static NamedPatch step(String name, Method method, byte[] from, byte[] to) {
        return new NamedPatch(name, new Update(from, to, LAYOUT).patch(method));
    }

    private static Patch merge(List<NamedPatch> patches) {
        return Composer.merge(patches, RamBudget.DEFAULT);
    }

    private static InPlaceApplier.Applied apply(byte[] base, Patch patch) {
        return InPlaceApplier.apply(base, Patch.parse(patch.bytes()), RamBudget.DEFAULT);
    }

    private static byte[] noise(int length, int seed) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    private static void assertRefused(List<NamedPatch> patches, String... words) {
        assertThatThrownBy(() -> merge(patches))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(words);
    }
}
