package otasim.delta.columnar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.codec.DiffHints;
import otasim.delta.decode.Arena;
import otasim.delta.decode.BlockOutput;
import otasim.delta.decode.ByteSource;
import otasim.delta.decode.DecoderContext;
import otasim.delta.decode.FlashDictionary;
import otasim.delta.decode.PatchException;
import otasim.delta.decode.PatchInput;
import otasim.delta.decode.Work;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.method.NoisePayloads;
import otasim.delta.patch.Differ;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.delta.prefix.BitWriter;

class ColumnarCodecTest {
    private static final BlockLayout LAYOUT = BlockLayout.of(new BlockLayout.Run(2, 16_384));

    @Test
    void eachColumnGetsTheCodingThatSuitsIt() {
        assertThat(new Grouping(Records.BYTES, 500).plan(Records.generate(500), 0, CodingSet.FULL.codings()))
                .map(ColumnPlan::coding)
                .containsExactly(Coding.values());
    }

    @ParameterizedTest
    @EnumSource(Coding.class)
    void everyCodingHasItsPlannedSizeAndDecodesOnHostAndEcu(Coding coding) {
        for (int seed = 0; seed < 60; seed++) {
            byte[] column = column(new Random(seed), coding == Coding.FIXED_WIDTH ? 16 : 256);
            ColumnPlan plan = ColumnEncoder.smallest(column, Set.of(coding));
            BitWriter out = new BitWriter();
            plan.write(out);
            byte[] coded = out.toBytes();
            assertThat(coded).as("seed %d", seed).hasSize(1 + plan.bytes());

            byte[] decoded = new byte[column.length];
            HostGroup host = new HostGroup(Arrays.copyOf(coded, coded.length + 8), new Grouping(1, column.length));
            assertThat(host.read(0, coded.length, decoded, 0, column.length))
                    .as("seed %d", seed)
                    .isTrue();
            assertThat(decoded).as("host, seed %d", seed).isEqualTo(column);
            assertThat(decodeOnEcu(coded, column.length))
                    .as("ECU, seed %d", seed)
                    .isEqualTo(column);
        }
    }

    @Test
    void theGroupShrinksToTheRamBudget() {
        byte[] image = Records.generate(3_000);
        int previousBytes = 0;
        for (int budgetBytes : new int[] {7_680, 3_000, 1_400}) {
            RamBudget budget = new RamBudget(budgetBytes, 256);
            Patch patch = Differ.diff(Method.COLUMNAR, new byte[0], image, LAYOUT, budget, DiffHints.NONE);
            InPlaceApplier.Applied applied = InPlaceApplier.apply(new byte[0], patch, budget);
            assertThat(applied.image()).isEqualTo(image);
            assertThat(applied.ram().decoderBytes() + applied.ram().bufferBytes())
                    .isEqualTo(budgetBytes);
            assertThat(patch.bytes().length).isBetween(previousBytes + 1, image.length * 3 / 5);
            previousBytes = patch.bytes().length;
        }
    }

    @Test
    void aGivenRecordLengthIsUsedOrRefused() {
        assertThat(withRecordBytes(20).blocks()).allMatch(block -> block.payload()[0] == 20);
        assertThatThrownBy(() -> withRecordBytes(0)).hasMessageContaining("a length from 1 to 4096");
    }

    @Test
    void anyPayloadEndsInAPatchException() {
        Patch patch = Differ.diff(
                Method.COLUMNAR, new byte[0], Records.generate(40), LAYOUT, RamBudget.DEFAULT, DiffHints.NONE);
        for (int seed = 0; seed < 500; seed++) {
            Patch damaged = NoisePayloads.replaceFirstPayload(patch, new Random(seed));
            assertThatThrownBy(() -> InPlaceApplier.apply(new byte[0], damaged, RamBudget.DEFAULT), "seed %d", seed)
                    .isInstanceOf(PatchException.class);
        }
    }

    @Test
    void aPatchOfVersion1StillApplies() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("v1.patch")) {
            assertThat(InPlaceApplier.apply(new byte[0], Patch.parse(in.readAllBytes()), RamBudget.DEFAULT)
                            .image())
                    .isEqualTo(Records.generate(500));
        }
    }

    private static Patch withRecordBytes(int bytes) {
        DiffHints hints =
                new DiffHints(OptionalLong.empty(), Optional.empty(), OptionalInt.of(bytes), OptionalInt.empty());
        return Differ.diff(Method.COLUMNAR, new byte[0], Records.generate(500), LAYOUT, RamBudget.DEFAULT, hints);
    }

    /** At least two different bytes, from evenly spread to very skewed, with runs. */
    private static byte[] column(Random random, int maxSymbols) {
        byte[] column = new byte[2 + random.nextInt(random.nextBoolean() ? 20 : 3_000)];
        int symbols = random.nextBoolean() ? maxSymbols : 2 + random.nextInt(maxSymbols - 1);
        double skew = 1 + 12 * random.nextDouble() * random.nextInt(2);
        int runOdds = 1 << (5 * random.nextInt(3));
        for (int i = 2; i < column.length; i++) {
            int symbol = (int) (symbols * Math.pow(random.nextDouble(), skew));
            column[i] = random.nextInt(runOdds) == 0 ? (byte) (symbol * 77) : column[i - 1];
        }
        column[0] = 77;
        return column;
    }

    private static byte[] decodeOnEcu(byte[] coded, int bytes) {
        Arena arena = new Arena(1 << 20);
        Work work = new Work();
        PatchInput input = new PatchInput(arena, coded.length);
        input.append(coded, 0, coded.length);
        input.beginSection(coded.length);
        ByteSource none = offset -> 0;
        StreamedColumn reader = new StreamedColumn(new DecoderContext(
                arena,
                work,
                input,
                new BlockOutput(arena, BlockOutput.BUFFER_BYTES, none, work),
                new FlashDictionary(none, 0, work),
                LAYOUT,
                0,
                bytes));
        byte[] column = new byte[bytes];
        for (int i = 0; i < bytes; ) {
            if (reader.prepare()) {
                column[i++] = (byte) reader.next();
            }
        }
        reader.end();
        assertThat(input.sectionBytesLeft()).isZero();
        return column;
    }
}
