package otasim.ecu.uds;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.ecu.uds.Tester.HEX;
import static otasim.ecu.uds.Tester.MILLISECOND;
import static otasim.ecu.uds.Tester.OLD;
import static otasim.ecu.uds.Tester.SECOND;
import static otasim.ecu.uds.Tester.SILENCE;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.bytes.Checksums;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;

class UdsServerTest {
    private static final EcuProfile SLOW_ERASE =
            Tester.part(6, 64, 3 * SECOND, 0xFF, FlashSpec.ErasedReads.ERASED_VALUE);

    private final Tester tester = new Tester();

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(textBlock = """
        10 01,             50 01 00 32 01 F4
        10 03,             50 03 00 32 01 F4
        10,                7F 10 13
        10 03 00,          7F 10 13
        10 04,             7F 10 12
        10 84,             7F 10 12
        10 83,             ''
        11 04,             7F 11 12
        11 01 00,          7F 11 13
        11 03,             51 03
        3E 00,             7E 00
        3E 80,             ''
        3E 01,             7F 3E 12
        3E,                7F 3E 13
        23 02 FF,          7F 23 11
        22 F1 86,          62 F1 86 01
        22 F1 8C,          62 F1 8C 62 6F 64 79
        22 F1 91 F1 86,    62 F1 91 73 6D 61 6C 6C F1 86 01
        22 12 34 F1 86,    62 F1 86 01
        22 FD 00,          62 FD 00 00 00 00 00 00 00 00
        22 FD 01,          62 FD 01 00 00 00
        22 12 34,          7F 22 31
        22 F1,             7F 22 13
        22 F1 86 F1,       7F 22 13
        27 01,             7F 27 7F
        28 03 01,          7F 28 7F
        85 02,             7F 85 7F
        31 01 FF 00,       7F 31 7F
        34 00 11 00 01,    7F 34 7F
        36 01 00,          7F 36 7F
        37,                7F 37 7F
        """)
    void answersInTheDefaultSession(String request, String response) {
        assertThat(tester.ask(request)).isEqualTo(response);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(textBlock = """
        85 02,             C5 02
        85 01 FF FF FF,    C5 01
        85 82,             ''
        85 03,             7F 85 12
        28 03 01,          68 03
        28 00 03,          68 00
        28 83 01,          ''
        28 03,             7F 28 13
        28 03 00,          7F 28 31
        28 06 01,          7F 28 12
        27 03,             7F 27 12
        27 02 00 00 00 01, 7F 27 24
        27 02 00,          7F 27 13
        31 01 FF 00,       7F 31 7F
        """)
    void answersInTheExtendedSession(String request, String response) {
        tester.ask("10 03");
        assertThat(tester.ask(request)).isEqualTo(response);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(textBlock = """
        27 01,                                  67 01 00 00 00 00
        31 01 FF,                               7F 31 13
        31 02 FF 00,                            7F 31 12
        31 01 12 34,                            7F 31 31
        31 01 FF 00 44 00 00 10 00,             7F 31 13
        31 01 FF 00 22 0F FF 00 10,             7F 31 31
        31 01 FF 00 22 10 00 14 01,             7F 31 31
        31 01 FF 00 22 10 00 00 00,             7F 31 31
        31 01 FF 00 FF FF FF FF FF FF FF FF,    7F 31 31
        31 01 02 02,                            71 01 02 02 00
        31 01 02 02 00 00 00 00,                71 01 02 02 01
        31 01 02 02 00,                         7F 31 13
        31 01 FF 01,                            71 01 FF 01 00
        34 00,                                  7F 34 13
        34 00 22 10 00 01,                      7F 34 13
        34 00 05 00 00 00 10 00,                7F 34 31
        34 01 22 10 00 01 00,                   7F 34 31
        34 00 22 24 00 00 01,                   7F 34 31
        34 00 22 10 00 00 00,                   7F 34 31
        34 00 22 10 00 01 00,                   7F 34 70
        36 01 00,                               7F 36 24
        37,                                     7F 37 24
        """)
    void answersWhenUnlockedAndLeavesTheApplicationAlone(String request, String response) {
        tester.unlock().expect(request, response).reset().assertRuns(OLD);
    }

    @Test
    void reportsTheDigestOfTheInstalledImage() {
        tester.expect("22 FD 02", "62 FD 02 00 00 0B B8 " + HEX.formatHex(Checksums.sha256(OLD)));
    }

    @Test
    void flashStaysLockedWithoutTheKeyAndAfterEverySessionChange() {
        tester.ask("10 02");
        tester.expect("31 01 FF 00", "7F 31 33").expect("34 00 22 10 00 01 00", "7F 34 33");
        tester.unlock().ask("10 02");
        tester.expect("31 01 FF 00", "7F 31 33");
    }

    @Test
    void aSeedIsGoodForOneKey() {
        tester.ask("10 03");
        String key = tester.key();
        assertThat(tester.key()).as("asked twice").isEqualTo(key);
        tester.expect("27 02 00 00 00 00", "7F 27 35").expect("27 02 " + key, "7F 27 24");
        assertThat(tester.key()).isNotEqualTo(key);
    }

    @Test
    void threeWrongKeysCostTenSecondsWhichAResetDoesNotShorten() {
        tester.ask("10 02");
        for (String code : List.of("35", "35", "36")) {
            tester.key();
            tester.expect("27 02 00 00 00 00", "7F 27 " + code);
        }
        tester.expect("27 01", "7F 27 37").reset().pause(8 * SECOND).ask("10 02");
        tester.expect("27 01", "7F 27 37").pause(SECOND).unlock();
    }

    @Test
    void aSessionLastsAsLongAsTheTesterSpeaksWithinS3() {
        tester.ask("10 03");
        for (int i = 0; i < 3; i++) {
            tester.pause(4_900 * MILLISECOND).expect("3E 80", SILENCE);
        }
        tester.expect("22 F1 86", "62 F1 86 03").pause(5_010 * MILLISECOND).expect("22 F1 86", "62 F1 86 01");
    }

    @Test
    void theApplicationRunsAgainWhenAProgrammingTesterGoesAway() {
        tester.unlock().expect("22 FD 00", "62 FD 00 01 00 00 00 00 00 00");
        tester.pause(6 * SECOND).expect("22 FD 00", "62 FD 00 00 00 00 00 00 00 00");
    }

    @Test
    void theDefaultSessionStartsTheApplicationAgain() {
        tester.unlock().ask("10 03");
        tester.expect("10 01", "50 01 00 32 01 F4").pause(SECOND).expect("22 FD 00", "62 FD 00 00 00 00 00 00 00 00");
    }

    @Test
    void aSilentResetStillResets() {
        tester.unlock().expect("11 81", SILENCE).expect("22 F1 86", "62 F1 86 01");
    }

    @Test
    void nothingStartsBetweenAResetRequestAndTheReset() {
        tester.unlock().send("11 01");
        tester.send("31 01 FF 00");
        tester.pause(SECOND).assertRuns(OLD);
        assertThat(tester.eventsOf(EcuEvent.FlashStarted.class)).isEmpty();
    }

    @Test
    void aLongEraseSaysThatItIsPendingWithinP2AndP2StarAndOutlastsS3() {
        Tester patient = new Tester(SLOW_ERASE).unlock();
        patient.heard.clear();
        // Tester.ask gives up when either time is exceeded.
        patient.expect("31 01 FF 00", "71 01 FF 00 00").expect("22 F1 86", "62 F1 86 02");
        assertThat(patient.heard)
                .extracting(Map.Entry::getValue)
                .filteredOn("7F 31 78"::equals)
                .hasSize(4);
    }

    @Test
    void aSuppressedAnswerIsSentAfterAllOnceItWasPending() {
        new Tester(SLOW_ERASE).unlock().expect("31 81 FF 00 22 10 00 00 01", "71 01 FF 00 00");
    }

    @Test
    void whileBusyItTurnsOtherRequestsAwayButIgnoresTesterPresent() {
        Tester busy = new Tester(SLOW_ERASE).unlock();
        busy.send("31 01 FF 00");
        busy.pause(SECOND)
                .expect("22 F1 86", "7F 22 21")
                .expect("3E 80", SILENCE)
                .expect("11 01", "7F 11 21");
    }
}
