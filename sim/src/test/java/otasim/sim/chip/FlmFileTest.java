package otasim.sim.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.delta.InvalidInputException;
import otasim.ecu.profile.EcuProfile;

class FlmFileTest {
    private static StartedProfile start(byte[] content) {
        ChipFile file = ChipFile.parse("packs/Demo_1024.FLM", content);
        return file.startProfile(file.chipNames().get(0));
    }

    private static byte[] flm(String name, int deviceType, int... sectors) {
        return ChipFiles.flm(ByteOrder.LITTLE_ENDIAN, name, deviceType, 0x100_0000, 0x4_0000, sectors);
    }

    @Test
    void theSectorTableBecomesBlocks() {
        StartedProfile started = start(ChipFiles.flm());
        EcuProfile ecu = started.loaded().value();

        assertThat(ecu.hardware()).isEqualTo("demo_1024");
        assertThat(ecu.codeFlash().startAddress()).isEqualTo(0x0800_0000);
        assertThat(ecu.codeFlash().layout()).hasToString("4 x 16384 B, 1 x 65536 B, 4 x 131072 B");
        assertThat(ecu.dataFlash().layout()).hasToString("3 x 131072 B");
        assertThat(ecu.codeFlash().programUnitBytes()).isEqualTo(8);
        assertThat(started.text())
                .contains(
                        "count: 7 (range)",
                        "worst: 6s (time-out)",
                        "worst: 1ms (page-share)",
                        "0xFF (file)",
                        "file: \"Demo_1024.FLM\"");
    }

    @Test
    void byteOrderAndAddressesInPlaceOfOffsetsChangeNothing() {
        String expected = start(flm("Flash", 1, 0x800, 0, 0x1000, 0x8000)).text();

        assertThat(start(flm("Flash", 1, 0x800, 0x100_0000, 0x1000, 0x100_8000)).text())
                .isEqualTo(expected);
        assertThat(start(ChipFiles.flm(
                                ByteOrder.BIG_ENDIAN, "Flash", 1, 0x100_0000, 0x4_0000, 0x800, 0, 0x1000, 0x8000))
                        .text())
                .isEqualTo(expected);
    }

    @Test
    void theDeviceTypeTellsExternalFlash() {
        assertThat(start(flm("Flash", 5, 0x1000, 0)).text()).contains("count: 64 (board)");
    }

    static Stream<Arguments> refusals() {
        byte[] good = ChipFiles.flm();
        return Stream.of(
                Arguments.of(flm("128kB DFlash", 1, 0x800, 0), "is a data flash"),
                Arguments.of(flm("UICR Erase", 1, 0x800, 0), "is configuration or OTP memory"),
                Arguments.of(flm("Flash", 1), "lists 0 sector sizes"),
                Arguments.of(flm("Flash", 1, 0x800, 0, 0x800, 0), "out of order"),
                Arguments.of(
                        replaced(good, "FlashDevice\0", "StorageInfo\0"),
                        "not a 32-bit ELF file with the symbol FlashDevice"),
                Arguments.of(replaced(good, "\1\1DEMO", "\1\2DEMO"), "its version is 2"),
                Arguments.of(replaced(good, "\u00FF".repeat(8), "\1".repeat(8)), "ends before its list of sectors"),
                Arguments.of(Arrays.copyOf(good, good.length - 1), "truncated"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refusals")
    void whatGivesNoProfileIsRefusedWithItsCause(byte[] content, String cause) {
        assertThatThrownBy(() -> start(content))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("packs/Demo_1024.FLM:")
                .hasMessageContaining(cause);
    }

    private static byte[] replaced(byte[] content, String from, String to) {
        return new String(content, StandardCharsets.ISO_8859_1)
                .replace(from, to)
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}
