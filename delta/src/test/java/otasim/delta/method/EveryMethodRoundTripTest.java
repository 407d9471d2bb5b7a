package otasim.delta.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.decode.Operation;
import otasim.delta.decode.Work;
import otasim.delta.layout.BlockLayout;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;

class EveryMethodRoundTripTest {
    private static final int CASES = Edits.KINDS.size() * Edits.LAYOUTS.size();

    @ParameterizedTest
    @EnumSource(Method.class)
    void randomEditsInstallAtAnyInputSplitAndAfterAResume(Method method) {
        Edits.seeds(CASES).forEach(seed -> Edits.check(getClass(), seed, () -> roundTrip(method, seed)));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyPieceSizeGivesTheSameImageForTheSameWork(Method method) {
        Update update = Update.small();
        Patch patch = update.patch(method);
        Work whole = InPlaceApplier.apply(update.oldImage(), patch, RamBudget.DEFAULT)
                .work();
        IntStream.rangeClosed(1, RamBudget.DEFAULT.chunkBytes()).forEach(bytes -> {
            InPlaceApplier.Applied applied =
                    InPlaceApplier.apply(update.oldImage(), patch, RamBudget.DEFAULT, () -> bytes);
            assertThat(applied.image()).as("pieces of %d bytes", bytes).isEqualTo(update.newImage());
            assertThat(Operation.values())
                    .allMatch(operation -> applied.work().count(operation) == whole.count(operation));
        });
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void resumingAtAnyBlockGivesTheSameImage(Method method) {
        Update update = Update.sample();
        Patch patch = update.patch(method);
        assertThat(patch.blocks()).hasSizeGreaterThan(2);
        for (int position = 0; position <= patch.blocks().size(); position++) {
            assertThat(new StreamedFlash(update).installResuming(patch, position))
                    .as("resumed at record %d", position)
                    .isEqualTo(update.newImage());
        }
        assertThat(update.patch(method).bytes()).as("a second diff").isEqualTo(patch.bytes());
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void emptyTinyAndUniformImagesInstall(Method method) {
        byte[] erased = new byte[9_000];
        Arrays.fill(erased, (byte) 0xFF);
        List<byte[]> images = List.of(
                new byte[0],
                new byte[] {1},
                new byte[8_192],
                erased,
                Update.small().newImage());
        for (byte[] oldImage : images) {
            for (byte[] newImage : images.subList(1, images.size())) {
                Update update = new Update(oldImage, newImage, Edits.LAYOUTS.get(0));
                assertThat(new StreamedFlash(update)
                                .install(update.patch(method).bytes()))
                        .as("%d to %d bytes", oldImage.length, newImage.length)
                        .isEqualTo(newImage);
            }
        }
    }

    private static void roundTrip(Method method, int seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        BlockLayout layout = Edits.LAYOUTS.get(seed % Edits.LAYOUTS.size());
        Edits.Kind kind = Edits.KINDS.get(seed / Edits.LAYOUTS.size() % Edits.KINDS.size());
        Edits edits = new Edits(random, layout);
        byte[] oldImage = edits.image(1 + random.nextInt(Math.max(4_000, 5 * layout.size(0) / 2)));
        byte[] edited = edits.apply(kind, oldImage);
        byte[] newImage = random.nextInt(3) == 0 && kind != Edits.Kind.NO_CHANGE ? edits.applyAny(edited) : edited;
        Update update = new Update(oldImage, newImage, layout);

        Patch patch = Patch.parse(update.patch(method).bytes());

        assertThat(new StreamedFlash(update).withPieces(() -> 1).install(patch.bytes()))
                .isEqualTo(newImage);
        assertThat(new StreamedFlash(update)
                        .withPieces(() -> 1 + random.nextInt(RamBudget.DEFAULT.chunkBytes()))
                        .installResuming(patch, random.nextInt(patch.blocks().size() + 1)))
                .isEqualTo(newImage);
        if (kind == Edits.Kind.NO_CHANGE && method.needsBase()) {
            assertThat(patch.blocks()).isEmpty();
        }
    }
}
