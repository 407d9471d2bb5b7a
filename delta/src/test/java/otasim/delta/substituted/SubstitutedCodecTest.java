package otasim.delta.substituted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.delta.codec.DiffHints;
import otasim.delta.decode.Arena;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Edits;
import otasim.delta.method.Method;
import otasim.delta.method.Update;
import otasim.delta.patch.Differ;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;

class SubstitutedCodecTest {
    private static final int[] PROLOGUE = {0xE92D4800, 0xE28DB004, 0xE24DD000, 0xE50B0008};
    private static final int[] EPILOGUE = {0xE1A00003, 0xE24BD004, 0xE8BD8800};
    private static final int[] COUNTER = {0xE5932000, 0xE2822001};

    @Test
    void findsTheSequencesInOrderOfWhatTheySave() {
        Update update = new Update(new byte[0], code(new Random(1), 8_000), Edits.LAYOUTS.get(0));
        ByteArrayInputStream parameters =
                new ByteArrayInputStream(diff(update, OptionalInt.of(3)).parameters());
        PatternTable patterns = new PatternTable(new Arena(1_000));
        while (parameters.available() > 0) {
            patterns.readEntry(parameters::read);
        }

        assertThat(IntStream.range(0, patterns.count()).map(patterns::sequenceBytes))
                .containsExactly(16, 12, 8);
        assertThat(patterns.isOperand(0, 8))
                .as("the frame size is the prologue's operand")
                .isTrue();
        assertThat(new ContractedImage(update.newImage(), update.layout(), patterns).bytes().length)
                .isLessThan(6_000);
    }

    /** Left to itself the method often substitutes nothing, so the tests of every method may never meet a stand-in. */
    @Test
    void randomEditsInstallWithEachNumberOfPatterns() {
        Edits.seeds(120)
                .forEach(seed -> Edits.check(getClass(), seed, () -> {
                    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
                    BlockLayout layout = Edits.LAYOUTS.get(seed % Edits.LAYOUTS.size());
                    Edits edits = new Edits(random, layout);
                    byte[] oldImage = code(random, 1 + random.nextInt(4_000 + layout.size(0)));
                    byte[] newImage = edits.applyAny(edits.apply(Edits.Kind.SWAP_BLOCKS, relinked(oldImage, random)));
                    Patch patch = diff(new Update(oldImage, newImage, layout), OptionalInt.of(1 + seed % 3));

                    assertThat(InPlaceApplier.apply(oldImage, patch, RamBudget.DEFAULT, () -> 1 + random.nextInt(9))
                                    .image())
                            .isEqualTo(newImage);
                }));
    }

    @Test
    void withoutAHintItIsTheSmallestOfAllCounts() {
        Update update = new Update(code(new Random(1), 500), code(new Random(2), 20_000), Edits.LAYOUTS.get(0));
        int[] sizes = IntStream.rangeClosed(0, 3)
                .map(count -> diff(update, OptionalInt.of(count)).bytes().length)
                .toArray();

        assertThat(update.patch(Method.WIDE_BLOCK).bytes()).hasSize(sizes[0]);
        assertThat(diff(update, OptionalInt.empty()).bytes())
                .hasSize(Arrays.stream(sizes).min().orElseThrow());
    }

    @Test
    void anImageThatUsesEveryOpcodeGetsNoPattern() {
        ByteBuffer image = ByteBuffer.allocate(4 * 65_536 + 1_000).order(ByteOrder.LITTLE_ENDIAN);
        image.put(code(new Random(1), 1_000));
        IntStream.range(0, 65_536).forEach(opcode -> image.putInt(opcode << 16));
        byte[] oldImage = image.array().clone();
        oldImage[0]++;

        assertThat(diff(new Update(oldImage, image.array(), Edits.LAYOUTS.get(0)), OptionalInt.of(3))
                        .parameters())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 4})
    void aCountOutsideItsRangeIsRefused(int count) {
        assertThatThrownBy(() -> diff(Update.small(), OptionalInt.of(count)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("from 0 to 3");
    }

    /** Synthetic functions in the style of unoptimised 32-bit ARM code. */
    private static byte[] code(Random random, int length) {
        ByteBuffer code = ByteBuffer.allocate(length + 100).order(ByteOrder.LITTLE_ENDIAN);
        while (code.position() < length) {
            for (int[] sequence : List.of(PROLOGUE, COUNTER, EPILOGUE)) {
                Arrays.stream(sequence)
                        .forEach(word -> code.putInt(word == PROLOGUE[2] ? word | random.nextInt(256) : word));
                random.ints(1 + random.nextInt(3)).forEach(code::putInt);
            }
        }
        return Arrays.copyOf(code.array(), length);
    }

    /** Inserts whole words, so that the code after them moves but stays aligned. */
    private static byte[] relinked(byte[] image, Random random) {
        int at = random.nextInt(image.length) & -4;
        byte[] inserted = code(random, 4 * random.nextInt(50));
        return ByteBuffer.allocate(image.length + inserted.length)
                .put(image, 0, at)
                .put(inserted)
                .put(image, at, image.length - at)
                .array();
    }

    private static Patch diff(Update update, OptionalInt count) {
        DiffHints hints = new DiffHints(OptionalLong.empty(), Optional.empty(), OptionalInt.empty(), count);
        return Differ.diff(
                Method.SUBSTITUTED, update.oldImage(), update.newImage(), update.layout(), RamBudget.DEFAULT, hints);
    }
}
