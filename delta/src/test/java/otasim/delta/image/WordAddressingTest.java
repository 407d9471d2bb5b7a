package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.delta.image.Containers.assertRefused;
import static otasim.delta.image.ImageWriter.HEX_END;
import static otasim.delta.image.ImageWriter.describe;
import static otasim.delta.image.ImageWriter.hexRecord;
import static otasim.delta.image.ImageWriter.sRecord;
import static otasim.delta.image.ImageWriter.text;

import java.util.List;
import org.junit.jupiter.api.Test;

class WordAddressingTest {
    private static final String PAGE = hexRecord(4, 0, "003D");
    private static final String FIRST = hexRecord(0, 0xC000, "01020304");
    private static final String SECOND = hexRecord(0, 0xC002, "05060708");
    private static final String THIRD = hexRecord(0, 0xC004, "090A");

    @Test
    void recordsThatFollowEachOtherInWordsAreReadAtTwiceTheirAddress() {
        FirmwareImage hex =
                ImageFiles.parse("f", text(List.of(PAGE, FIRST, SECOND, THIRD, hexRecord(0, 0xC010, "0B0C"), HEX_END)));
        assertThat(describe(hex.segments())).containsExactly("7b8000=0102030405060708090a", "7b8020=0b0c");
        assertThat(hex.format()).isEqualTo(ImageFormat.WORD_INTEL_HEX);
        FirmwareImage srec = ImageFiles.parse(
                "f",
                text(List.of(
                        sRecord(1, "00100102"), sRecord(1, "00110304"), sRecord(1, "00120506"), sRecord(9, "0010"))));
        assertThat(describe(srec.segments())).containsExactly("20=010203040506");
        assertThat(srec.entry()).hasValue(0x20);
        assertThat(srec.format()).isEqualTo(ImageFormat.WORD_S_RECORD);
    }

    @Test
    void whereTheRecordsLeaveDoubtBothCausesAreNamed() {
        assertRefused(text(List.of(FIRST, SECOND, HEX_END)), "conflicting overlap", "16-bit word addressing");
        List<String> mixed = List.of(FIRST, SECOND, THIRD, hexRecord(0, 0xC006, "0B0C"), HEX_END);
        assertRefused(text(mixed), "conflicting overlap", "16-bit word addressing");
    }

    @Test
    void damageToAWordAddressedFileIsNotBlamedOnTheLinker() {
        assertRefused(text(List.of(FIRST, SECOND, THIRD)), "line 3: the file is truncated");
    }
}
