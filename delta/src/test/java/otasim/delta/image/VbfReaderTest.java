package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.delta.image.Containers.assertRefused;
import static otasim.delta.image.Containers.join;
import static otasim.delta.image.Containers.latin1;
import static otasim.delta.image.Containers.segmentsOf;
import static otasim.delta.image.Containers.vbf;
import static otasim.delta.image.Containers.vbfBlock;
import static otasim.delta.image.ImageWriter.describe;
import static otasim.delta.image.ImageWriter.noise;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class VbfReaderTest {
    private static final byte[] DIGITS = latin1("123456789");
    private static final byte[] BLOCK = vbfBlock(0x8000, DIGITS, DIGITS);
    private static final String DIGITS_AT_8000 = "8000=313233343536373839";

    @Test
    void blocksAreDataAndTheHeaderIsNot() {
        assertThat(BLOCK).as("the published check value of CRC-16/CCITT-FALSE").endsWith(0x29, 0xB1);
        byte[] file = vbf("""
                // a "quote and a } in a comment
                description = {"Tür }; // no comment", "two"}; /* file_checksum = 1;
                } */ sw_part_type = EXE; frame_format = 16BIT_STANDARD;
                erase = {{0x0, 0x10000}, {0x20000, 0x100}}; omit = {{0, 0x8000}};
                call = 0x8004;""", vbfBlock(0xA000_0000L, new byte[] {7}, new byte[] {7}), BLOCK);
        FirmwareImage image = ImageFiles.parse("f", join(latin1("\357\273\277\r\n/* v1 */ "), file));
        assertThat(describe(image.segments())).containsExactly(DIGITS_AT_8000, "a0000000=07");
        assertThat(image.entry()).hasValue(0x8004);
        assertThat(image.format()).isEqualTo(ImageFormat.VBF);
    }

    @Test
    void aLineEndAfterTheHeaderIsToldFromAnAddressThatStartsLikeOne() {
        byte[] file = vbf("", BLOCK);
        byte[] header = Arrays.copyOf(file, file.length - BLOCK.length);
        assertThat(segmentsOf(join(header, latin1("\r\n"), BLOCK))).containsExactly(DIGITS_AT_8000);
        assertThat(segmentsOf(vbf("", vbfBlock(0x0D0A_8000, DIGITS, DIGITS)))).containsExactly("d0a" + DIGITS_AT_8000);
    }

    @Test
    void lzssBlocksAreUnpacked() {
        // 'A', 'B', five bytes from position 1, which overlap their own copy, and the end mark.
        byte[] packed = bits("1 01000001 1 01000010 0 0000000001 0011 0 0000000000");
        String lzss = "data_format_identifier = 0x10;";
        assertThat(segmentsOf(vbf(lzss, vbfBlock(16, packed, latin1("ABABABA")))))
                .containsExactly("10=41424142414241");
        assertRefused(vbf(lzss, BLOCK), "the file is whole", "compressed in another way");
        assertThat(VbfLzss.unpack(ByteBuffer.wrap(packed), 1).limit()).isEqualTo(2);
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of("data_format_identifier = 0x01;", "encrypted (data_format_identifier 0x01)"),
                Arguments.of("data_format_identifier = 0x20;", "compressed by another method"),
                Arguments.of("data_format_identifier = LZ;", "data_format_identifier is not a 32-bit number"),
                Arguments.of("omit = {{0x8008, 8}};", "omit list names 0x00008008:0x00008010"),
                Arguments.of("network = CAN_HS", "line 4: a ';' or '}' is missing"),
                Arguments.of("file_checksum = 1;", "gives file_checksum twice"),
                Arguments.of("/* open", "line 3: a stray character, or a string or comment"),
                Arguments.of(" ".repeat(1 << 20), "limit of 1 MiB"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refusals")
    void whatCannotBeReadIsNamed(String fields, String message) {
        assertRefused(vbf(fields, BLOCK), "VBF", message);
    }

    @Test
    void everyCutAndEveryFlippedBitInTheBlocksIsRefused() {
        byte[] whole = vbf("", BLOCK, vbfBlock(0x9000, DIGITS, DIGITS));
        for (int length = "vbf_version =".length(); length < whole.length; length++) {
            assertRefused(Arrays.copyOf(whole, length), "VBF");
        }
        for (int bit = (whole.length - 2 * BLOCK.length) * Byte.SIZE; bit < whole.length * Byte.SIZE; bit++) {
            byte[] damaged = whole.clone();
            damaged[bit / 8] ^= (byte) (1 << (bit % 8));
            assertRefused(damaged, "VBF");
        }
    }

    @Test
    void aFileThatAnEditorSavedAsUtf16IsNotRaw() {
        String text = new String(vbf("", BLOCK), StandardCharsets.ISO_8859_1);
        assertRefused(text.getBytes(StandardCharsets.UTF_16), "a VBF file that was saved as UTF-16");
    }

    @Test
    void aBlocksOwnChecksumCountsEvenIfTheFilesAgrees() {
        assertRefused(vbf("", vbfBlock(0x8000, DIGITS, noise(9))), "the CRC-16 of the block at 0x00008000", "0x29B1");
    }

    private static byte[] bits(String spaced) {
        String digits = spaced.replace(" ", "");
        byte[] bytes = new byte[(digits.length() + 7) / 8];
        for (int i = 0; i < digits.length(); i++) {
            bytes[i / 8] |= (byte) ((digits.charAt(i) - '0') << (7 - i % 8));
        }
        return bytes;
    }

    @Test
    void whatIsNotReadMayTakeAnyForm() {
        byte[] file = vbf("sw_version = 1/A#2(Tür)// note\n; erase = {{0, 1}}; erase = {{8, 1}};", BLOCK);
        String text = new String(file, StandardCharsets.ISO_8859_1);

        assertThat(segmentsOf(file)).containsExactly(DIGITS_AT_8000);
        assertThat(segmentsOf(latin1("// licence\n".repeat(999) + text))).containsExactly(DIGITS_AT_8000);
        assertThat(segmentsOf(latin1(text.replace("vbf_v", "VBF_V").replace("file_c", "FILE_C"))))
                .containsExactly(DIGITS_AT_8000);
    }

    @Test
    void version1IsNamed() {
        String text = new String(vbf("", BLOCK), StandardCharsets.ISO_8859_1);

        assertRefused(latin1(text.replace("= 2.3", "= 1.0")), "version 1 is not read");
    }

    @Test
    void blocksAreLimitedInNumberAndAddress() {
        byte[] empty = vbfBlock(0, new byte[0], new byte[0]);

        assertRefused(
                vbf("", Collections.nCopies(BinaryFile.MAX_BLOCKS + 1, empty).toArray(byte[][]::new)),
                "524,288 blocks");
        assertRefused(vbf("", vbfBlock(0xFFFF_FFF8L, DIGITS, DIGITS)), "runs past the last 32-bit address");
    }
}
