package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static otasim.delta.image.Containers.assertRefused;
import static otasim.delta.image.Containers.join;
import static otasim.delta.image.Containers.latin1;
import static otasim.delta.image.ImageWriter.HEX_END;
import static otasim.delta.image.ImageWriter.noise;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForeignFilesTest {
    static Stream<Arguments> files() {
        return Stream.of(
                Arguments.of("OTD\2\0", "an otasim patch"),
                Arguments.of("\037\213\010\0\0\0\0\0\0\3", "a gzip archive"),
                Arguments.of("APPLICATION>Door\0MASK NUMBER>\0" + "\1".repeat(9), "(PHF)"),
                Arguments.of("CFF-TRANSLATOR-VERSION:02.01.03\n" + "\0".repeat(9), "(CFF)"),
                Arguments.of("SGML Object File\0\2", "(SGO)"),
                Arguments.of("00200020C1010008D5010008D7010008FFFFFFFF", "plain text"),
                Arguments.of("BZh91AY&SY", "a bzip2 archive"),
                Arguments.of("(\265/\375", "a Zstandard archive"),
                Arguments.of("app.bin" + "\0".repeat(250) + "ustar\0", "a tar archive"),
                Arguments.of("%PDF-1.7\n", "a PDF document"),
                Arguments.of("MZ" + "\0".repeat(58) + "@\0\0\0PE\0\0", "a Windows program"),
                Arguments.of("\317\372\355\376\014\0\0\1", "a macOS program"),
                Arguments.of("\211PNG\r\n\032\n", "a PNG picture"),
                Arguments.of("LOGG\220\0\0\0", "a CAN log (BLF)"),
                Arguments.of("\n<!DOCTYPE html>\n<p>Sign in</p>", "a web page"),
                Arguments.of("<?xml version='1.0'?><AUTOSAR/>", "an XML document"),
                Arguments.of("{\"error\":\"not found\"}", "a JSON document"),
                Arguments.of("/00000D0D48656C6C6F2C20576F726C640AB0\n", "Tektronix hex"),
                Arguments.of("/* v1 */\n@00000000 7C 08 02 A6\n", "Verilog hex"),
                Arguments.of("(1.000000) can0 7E0#021003\n", "a CAN log (candump)"),
                Arguments.of("date Mon Jan 1\r\nbase hex\r\n", "a CAN log (ASC)"),
                Arguments.of("version https://git-lfs.github.com/spec/v1\n", "a Git LFS pointer"),
                Arguments.of("Die Firmware für die Tür folgt morgen", "plain text"),
                Arguments.of("\377\376n\0o\0t\0e\0\n\0", "plain text"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("files")
    void isRefusedByNameUnlessRawBytesAreAskedFor(String content, String what) {
        assertRefused(latin1(content), what, "--raw");
        FirmwareImage image = ImageFiles.parseRaw("f", latin1(content));
        assertThat(image.segments().get(0).bytes()).isEqualTo(latin1(content));
        assertThat(image.hasAddresses()).isFalse();
    }

    @Test
    void readRawSkipsTheReadersButRefusesAnEmptyFile(@TempDir Path folder) throws IOException {
        Path hex = Files.writeString(folder.resolve("a.hex"), HEX_END);
        assertThat(ImageFiles.readRaw(hex).segments().get(0).bytes()).isEqualTo(latin1(HEX_END));
        assertThatThrownBy(() -> ImageFiles.parseRaw("f", new byte[0])).hasMessageContaining("f: the image is empty");
    }

    @Test
    void noFirstTwoBytesMakeFirmwareSomethingElse() {
        byte[] firmware = noise(80);
        for (int opening = 0; opening <= 0xFFFF; opening++) {
            ByteBuffer.wrap(firmware).putShort((short) opening);
            assertThat(ImageFiles.parse("f", firmware).format()).isEqualTo(ImageFormat.RAW);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"CEFAEDFE", "FEEDFACE", "CAFEBABE00000001", "55", "55AA", "0A00640090011027"})
    void popularConstantsFillPatternsAndTablesAreFirmware(String digits) {
        byte[] pattern = HexFormat.of().parseHex(digits);
        byte[] content = pattern.length > 2
                ? pattern
                : join(Collections.nCopies(99, pattern).toArray(byte[][]::new));
        assertThat(ImageFiles.parse("f", content).format()).isEqualTo(ImageFormat.RAW);
    }

    @ParameterizedTest
    @CsvSource({"1,40,80", "2,40,80", "4,40,80", "2,1,4096", "4,0,4096"})
    void aCalibrationTableIsNotText(int valueBytes, int first, int count) {
        for (boolean isBigEndian : new boolean[] {false, true}) {
            byte[] table = new byte[count * valueBytes];
            for (int i = 0; i < table.length; i++) {
                int place = isBigEndian ? valueBytes - 1 - i % valueBytes : i % valueBytes;
                table[i] = (byte) ((first + i / valueBytes) >> (Byte.SIZE * place));
            }

            assertThat(ImageFiles.parse("f", table).format()).isEqualTo(ImageFormat.RAW);
        }
    }
}
