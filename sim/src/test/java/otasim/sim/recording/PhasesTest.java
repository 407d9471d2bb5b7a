package otasim.sim.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.ecu.install.MemoryRange;
import otasim.sim.result.PhaseTimes;

class PhasesTest {
    private final List<Exchange> exchanges = new ArrayList<>();

    /** An exchange of a simulation, which starts at a whole hundred and takes 10. */
    private PhasesTest step(String request, String answer) {
        long start = 100L * exchanges.size();
        exchanges.add(new Exchange(
                TimedMessage.of(HexFormat.of().parseHex(request), start, start + 1),
                false,
                Optional.empty(),
                Optional.of(TimedMessage.of(HexFormat.of().parseHex(answer), start + 9, start + 10))));
        return this;
    }

    /** Three steps. */
    private PhasesTest download(String address, int bytes, String granted) {
        return step("340044" + address + HexFormat.of().toHexDigits(bytes), "7420" + granted)
                .step("3601" + "AB".repeat(bytes), "7601")
                .step("37", "77");
    }

    private PhasesTest erase(String argument) {
        return step("3101FF00" + argument, "7101FF00");
    }

    private void assertPhases(long preamble, long erase, long transfer, long finish) {
        assertThat(PhaseTimes.of(Phases.of(exchanges)::nanos))
                .isEqualTo(new PhaseTimes(preamble + erase + transfer + finish, preamble, erase, transfer, finish));
    }

    private List<Download.Role> roles() {
        return Download.among(exchanges).stream().map(Download::role).toList();
    }

    @Test
    void testerPresentsAtEitherEndDoNotCount() {
        step("3E00", "7E00")
                .step("1002", "5002")
                .erase("")
                .download("00008000", 4, "0102")
                .step("1101", "5101")
                .step("3E00", "7E00");
        assertPhases(100, 100, 210, 100);
    }

    @Test
    void aDownloadBeforeTheEraseIsADriverAndPartOfThePreamble() {
        step("1002", "5002")
                .download("00000000", 8, "0102")
                .erase("")
                .download("00008000", 4, "0102")
                .step("1101", "5101");
        assertThat(roles()).containsExactly(Download.Role.FLASH_DRIVER, Download.Role.IMAGE);
        assertPhases(400, 100, 210, 100);
    }

    @Test
    void erasesBetweenDownloadsAddUp() {
        step("1002", "5002").erase("").download("00008000", 4, "0102").step("31010202", "71010202");
        erase("").step("22F186", "62F18602").download("00009000", 4, "0102").step("1101", "5101");
        assertPhases(100, 300, 610, 100);
        assertThat(Phases.of(exchanges).phaseOf(exchanges.get(7))).isEqualTo(Phase.ERASE);
    }

    @Test
    void anEraseAfterTheLastDownloadIsPartOfTheFinish() {
        step("1002", "5002").download("00008000", 4, "0102").erase("").step("1101", "5101");
        assertThat(roles()).containsExactly(Download.Role.IMAGE);
        assertPhases(100, 0, 210, 200);
    }

    @Test
    void aRefusedEraseIsNoErase() {
        step("1002", "5002").step("3101FF00", "7F3133").download("00008000", 4, "0102");
        assertPhases(200, 0, 210, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "00004000, 0102, 31010202, IMAGE",
        "00004000, 0102, 3101030100004000, FLASH_DRIVER",
        "00004000, 0802, 31010202, FLASH_DRIVER",
        "20000000, 0102, 31010202, FLASH_DRIVER"
    })
    void withNoEraseADriverMustShowItself(String address, String granted, String routine, Download.Role role) {
        download(address, 4, granted).step(routine, "7101").download("00008000", 16, "0102");
        assertThat(roles()).containsExactly(role, Download.Role.IMAGE);
    }

    @ParameterizedTest
    @CsvSource({
        "440000800000000010, 16",
        "1280001F, 31",
        "0000800000000020, 32",
        "0000800000008010, 16",
        "000080000000800F, 16",
        "340000800000002A, 42",
        "0105, -1"
    })
    void anEraseGivesItsRangeInAnyOfTheUsualForms(String argument, long size) {
        erase(argument).download("00008000", 16, "0102");
        assertThat(Erase.among(exchanges, Download.among(exchanges)).get(0).range())
                .isEqualTo(size < 0 ? Optional.empty() : Optional.of(new MemoryRange(0x8000, size)));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "1, 1"})
    void aCounterMayStartAtZeroOrSkipIt(int first, int afterWrap) {
        step("3400220000012C", "742003");
        for (int block = 0, counter = first;
                block < 300;
                block++, counter = counter == 0xFF ? afterWrap : counter + 1) {
            String digits = HexFormat.of().toHexDigits((byte) counter);
            step("36" + digits + "AB", "76" + digits);
        }
        Download download = Download.among(exchanges).get(0);
        assertThat(download.bytes()).isEqualTo(300);
        assertThat(download.lostBytes()).isZero();
    }
}
