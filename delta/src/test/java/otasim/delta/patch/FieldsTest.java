package otasim.delta.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.bytes.Fields;
import otasim.delta.decode.PatchException;
import otasim.delta.layout.BlockLayout;

class FieldsTest {
    @ParameterizedTest
    @CsvSource({"0, 00", "127, 7f", "128, 8001", "268435455, ffffff7f"})
    void aVarintHasSevenBitsAByteLowestFirst(int value, String hex) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Fields.writeVarint(out, value);
        assertThat(HexFormat.of().formatHex(out.toByteArray())).isEqualTo(hex);
        assertThat(Fields.readVarint(new ByteArrayInputStream(out.toByteArray())::read))
                .isEqualTo(value);
    }

    @Test
    void aFifthByteIsDamage() {
        assertThatThrownBy(() -> Fields.readVarint(() -> 0x80)).isInstanceOf(PatchException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 77, 3 << 10, 32_768, (1 << 24) - 1, BlockLayout.MAX_BYTES})
    void aLayoutSurvivesItsField(int blockBytes) {
        BlockLayout layout = BlockLayout.of(new BlockLayout.Run(1, blockBytes));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        LayoutField.write(out, layout);
        assertThat(LayoutField.read(new ByteArrayInputStream(out.toByteArray())::read, 1))
                .isEqualTo(layout);
    }

    @ParameterizedTest
    @ValueSource(strings = {"000f", "011f", "817d00", "807dfaffff7f"})
    void anImpossibleRunIsDamageEvenIfItsSizeOverflows(String hex) {
        assertThatThrownBy(() -> LayoutField.readRun(
                        new ByteArrayInputStream(HexFormat.of().parseHex(hex))::read))
                .isInstanceOf(PatchException.class);
    }
}
