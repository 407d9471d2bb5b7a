package otasim.delta.tiny;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.Operation;
import otasim.delta.decode.PatchException;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.method.NoisePayloads;
import otasim.delta.method.Update;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;

class TinyCodecTest {
    private static final BlockLayout LAYOUT = BlockLayout.of(new BlockLayout.Run(16, 1_024));

    @Test
    void theCommittedTablesAreWhatTheGeneratorWrites() throws IOException {
        assertThat(new String(resource(Family.ROM_FILE), StandardCharsets.US_ASCII))
                .isEqualTo(TableGenerator.generate());
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void everyIndexNamesACompleteCode(Family family) {
        assertThat(family.tables())
                .hasSize(1 << family.indexBits)
                .allSatisfy(table -> assertThat(IntStream.range(0, family.symbols)
                                .map(symbol -> 1 << (15 - table.bits(symbol)))
                                .sum())
                        .isEqualTo(1 << 15));
    }

    @Test
    void numbersSurviveTheirSplitIntoSymbolAndPlainBits() {
        IntStream.concat(IntStream.range(0, 300), IntStream.of(65_535, 65_536, 2 * BlockLayout.MAX_BYTES + 1))
                .forEach(value -> {
                    int symbol = Numbers.symbol(value);
                    int plain = (value >> 1) & ((1 << Numbers.plainBits(symbol)) - 1);
                    assertThat(symbol).isLessThan(Numbers.SYMBOLS);
                    assertThat(Numbers.value(symbol, plain)).isEqualTo(value);
                });
    }

    @Test
    void theDecoderFitsABudgetOf124BytesBesideTheBuffers() {
        Update update = Update.small();
        int bufferBytes = InPlaceApplier.apply(update.oldImage(), update.patch(Method.TINY), RamBudget.DEFAULT)
                .ram()
                .bufferBytes();
        InPlaceApplier.Applied applied = InPlaceApplier.apply(
                update.oldImage(), update.patch(Method.TINY), new RamBudget(bufferBytes + 124, 256));
        assertThat(applied.image()).isEqualTo(update.newImage());
        assertThat(applied.ram().decoderBytes()).isLessThanOrEqualTo(124);
        assertThat(applied.work().count(Operation.BIT_FIELD)).isPositive();
    }

    @Test
    void blocksAlreadyWrittenAreTheDictionary() {
        byte[] image = Arrays.copyOf(noise(1_500), 12_000);
        System.arraycopy(image, 0, image, 10_000, 1_500);
        assertThat(payloadBytes(new byte[0], image)).isLessThan(1_500 + 150);
    }

    @Test
    void theBlockOrderServesBothAnInsertionAndADeletion() {
        byte[] old = noise(12_000);
        byte[] edited = ByteBuffer.allocate(12_000)
                .position(700)
                .put(old, 0, 5_000)
                .put(old, 6_400, 5_600)
                .array();
        assertThat(payloadBytes(old, edited)).isLessThan(250);
    }

    @Test
    void aMovedPointerCostsLessThanAByte() {
        ByteBuffer old = ByteBuffer.wrap(noise(4_096)).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer moved = ByteBuffer.wrap(old.array().clone()).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 3; at < 4_090; at += 12) {
            moved.putShort(at, (short) (old.getShort(at) + 0x1234));
        }
        assertThat(payloadBytes(old.array(), moved.array())).isLessThan(4_096 / 12);
    }

    @Test
    void anyPayloadEndsInAPatchException() {
        Update update = Update.small();
        Patch patch = update.patch(Method.TINY);
        for (int seed = 0; seed < 500; seed++) {
            Patch damaged = NoisePayloads.replaceFirstPayload(patch, new Random(seed));
            assertThatThrownBy(
                            () -> InPlaceApplier.apply(update.oldImage(), damaged, RamBudget.DEFAULT), "seed %d", seed)
                    .isInstanceOf(PatchException.class);
        }
    }

    @Test
    void aPatchOfVersion1StillApplies() throws IOException {
        byte[] image = InPlaceApplier.apply(
                        resource("v1-old.bin"), Patch.parse(resource("v1.patch")), RamBudget.DEFAULT)
                .image();
        assertThat(Checksums.sha256Hex(image)).startsWith("0088b08b65090382");
    }

    private static int payloadBytes(byte[] oldImage, byte[] newImage) {
        return new Update(oldImage, newImage, LAYOUT)
                .patch(Method.TINY).blocks().stream()
                        .mapToInt(block -> block.payload().length)
                        .sum();
    }

    private static byte[] noise(int bytes) {
        byte[] noise = new byte[bytes];
        new Random(1).nextBytes(noise);
        return noise;
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = TinyCodecTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }
}
