package otasim.delta.image.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;

/** Each archive holds one file, and was written by the program that its comment names. */
class ZipArchiveTest {
    /** Info-ZIP, storing into a pipe: the sizes follow the data, and nothing marks the name as UTF-8. */
    private static final String STREAMED =
            "504b03040a0008000000921a955d000000000e0000000e0000000400000074c3bc726162616261626162616261626162"
                    + "504b0708fe61986e0e0000000e000000504b01021e030a0008000000921a955dfe61986e0e0000000e00000004000000"
                    + "0000000000000000a4810000000074c3bc72504b0506000000000100010032000000400000000000";
    /** Info-ZIP with -fz: the directory is in the Zip64 form. */
    private static final String ZIP64 =
            "504b03042d0000000800921a955dfe61986effffffffffffffff0400140074c3bc72010010000e000000000000000600"
                    + "0000000000004b4c4a448200504b01021e032d0000000800921a955dfe61986e06000000ffffffff04000c0000000000"
                    + "01000000a4810000000074c3bc72010008000e00000000000000504b06062c000000000000001e032d00000000000000"
                    + "0000010000000000000001000000000000003e000000000000003c00000000000000504b0607000000007a0000000000"
                    + "000001000000504b050600000000010001003e000000ffffffff0000";
    /** Python's zipfile, deflating into a pipe: 64-bit sizes follow the data. */
    private static final String STREAMED_ZIP64 =
            "504b03042d00080808000000210000000000ffffffffffffffff0400140074c3bc720100100000000000000000000000"
                    + "0000000000004b4c4a448200504b0708fe61986e06000000000000000e00000000000000504b01022d032d0008080800"
                    + "00002100fe61986e060000000e00000004000000000000000000000080010000000074c3bc72504b0506000000000100"
                    + "010032000000540000000000";

    private static final byte[] CONTENT = "ab".repeat(7).getBytes(StandardCharsets.US_ASCII);

    @ParameterizedTest
    @ValueSource(strings = {STREAMED, ZIP64, STREAMED_ZIP64})
    void archivesOfOtherWritersAreRead(String digits) {
        assertThat(unpack(digits)).containsOnlyKeys("tür").containsEntry("tür", CONTENT);
    }

    @Test
    void aNameThatIsNotUtf8IsInTheDosCodePage() {
        assertThat(unpack(STREAMED.replace("74c3bc72", "74818172"))).containsOnlyKeys("tüür");
    }

    @ParameterizedTest
    @ValueSource(strings = {STREAMED, ZIP64, STREAMED_ZIP64})
    void aFlippedBitIsRefusedOrLeavesTheContentAlone(String digits) {
        for (int bit = 0; bit < digits.length() * 4; bit++) {
            byte[] damaged = HexFormat.of().parseHex(digits);
            damaged[bit / 8] ^= (byte) (1 << (bit % 8));
            try {
                assertThat(ZipArchive.unpack(damaged, InvalidInputException::new)
                                .values())
                        .as("bit %d", bit)
                        .containsExactly(CONTENT);
            } catch (InvalidInputException e) {
                assertThat(e).hasMessageMatching("(?s)is (damaged|encrypted|packed by|over the limit).*");
            }
        }
    }

    @Test
    void encryptionAndOtherMethodsAreNamed() {
        assertThatThrownBy(() -> unpack(STREAMED.replace("0a0008000000", "0a0009000000")))
                .hasMessage("is encrypted");
        assertThatThrownBy(() -> unpack(STREAMED.replace("0a0008000000", "0a0008000c00")))
                .hasMessageContaining("method 12");
    }

    private static Map<String, byte[]> unpack(String digits) {
        return ZipArchive.unpack(HexFormat.of().parseHex(digits), InvalidInputException::new);
    }
}
