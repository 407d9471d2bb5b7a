package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.delta.image.Containers.assertRefused;
import static otasim.delta.image.Containers.latin1;
import static otasim.delta.image.ImageWriter.describe;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class TiTxtReaderTest {
    private static final String CLEAN = "@F000\n31 40 00 03\nB2 40 80 5A\n20\n@1FFFE\n00 F0\nq\n";

    @Test
    void ordinaryVariantsGiveTheSameImage() {
        for (String variant : List.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN.toLowerCase(Locale.ROOT),
                CLEAN.toUpperCase(Locale.ROOT),
                CLEAN.replace(" ", "\t ").replace("\n", " \r\n\r\n"),
                "\uFEFF// v1\n" + CLEAN + "\u001A")) {
            for (String charset : List.of("UTF-8", "UTF-16LE")) {
                FirmwareImage image = ImageFiles.parse("f", variant.getBytes(Charset.forName(charset)));
                assertThat(describe(image.segments())).containsExactly("f000=31400003b240805a20", "1fffe=00f0");
                assertThat(image.format()).isEqualTo(ImageFormat.TI_TXT);
            }
        }
    }

    @Test
    void damageIsNamedWithItsLine() {
        assertRefused(latin1(CLEAN.replace("q\n", "")), "line 6: the last line, q, is missing", "Verilog");
        assertRefused(latin1(CLEAN.replace("40 80", "40")), "line 4: this line has 1 bytes and the one before it 3");
        assertRefused(latin1(CLEAN.replace("40 00", "40")), "line 3: this line has 4 bytes and the one before it 3");
        assertRefused(latin1(CLEAN.replace("80", "8O")), "line 3: a TI-TXT line is");
        assertRefused(latin1(CLEAN.replace("@F000\n", "")), "line 1: bytes come before");
        assertRefused(latin1("31 40 00 03\nq\n"), "line 1: bytes come before");
        assertRefused(latin1("q\n"), "the image is empty");
        assertRefused(latin1(CLEAN + "@0\n01\nq\n"), "line 9: data follows the end record on line 7");
        assertRefused(latin1("\1\2\3\n" + "31 40 00 03\n".repeat(9) + "q\n"), "line 1: a TI-TXT line is");
    }
}
