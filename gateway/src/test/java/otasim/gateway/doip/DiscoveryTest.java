package otasim.gateway.doip;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.gateway.doip.DoipBench.message;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiscoveryTest {
    private static final String VIN = "30 30 30 30 30 53 59 4E 54 48 45 54 43 30 30 30 30";
    private static final String EID = "02 00 00 00 10 00";
    private static final String IDENTIFICATION = message("00 04", VIN + " 10 00 " + EID + " " + EID + " 00 00");

    private final DiscoveryBench bench = new DiscoveryBench(Optional.empty());

    @Test
    void identifiesItselfToAllAndToThoseWhoNameIt() {
        assertThat(bench.send(message("00 01", ""))).containsExactly(IDENTIFICATION);
        assertThat(bench.send(message("00 02", EID))).containsExactly(IDENTIFICATION);
        assertThat(bench.send(message("00 03", VIN))).containsExactly(IDENTIFICATION);
        assertThat(bench.send(message("00 02", EID.replace("10", "11")))).isEmpty();
        assertThat(bench.send(message("00 03", VIN.replace("53", "54")))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"FF 00, 02 FD", "03 FC, 03 FC"})
    void answersInTheTestersVersionIfItHasOne(String asked, String answered) {
        assertThat(bench.send(asked + " 00 01 00 00 00 00")).containsExactly(answered + IDENTIFICATION.substring(5));
    }

    @Test
    void theStatusCountsActiveTesters() {
        DoipBench.Client tester = bench.tcp.activated("0E 80");
        bench.tcp.connect();
        assertThat(bench.send(message("40 01", ""))).containsExactly(message("40 02", "00 04 01 00 00 10 03"));
        tester.leave();
        assertThat(bench.send(message("40 01", ""))).containsExactly(message("40 02", "00 04 00 00 00 10 03"));
    }

    @Test
    void isReadyWhileAnEcuCanBeReached() {
        bench.tcp.ecus.get(0).reachable = false;
        assertThat(bench.send(message("40 03", ""))).containsExactly(message("40 04", "01"));
        bench.tcp.ecus.get(1).reachable = false;
        assertThat(bench.send(message("40 03", ""))).containsExactly(message("40 04", "00"));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        02 FC 00 01 00 00 00 00,                      00
        05 FA 00 01 00 00 00 00,                      00
        FF 00 40 01 00 00 00 00,                      00
        02 FD 12 34 00 00 00 00,                      01
        02 FD 80 01 00 00 00 05 0E 00 10 01 3E,       01
        02 FD 00 03 FF FF FF FF,                      02
        02 FD 00 01 00 00 00 01 00,                   04
        02 FD 00 01 00 00 00 00 00,                   04
        02 FD 00 02 00 00 00 06 02 00,                04
        """)
    void aBadHeaderIsRefused(String sent, String code) {
        assertThat(bench.send(sent)).containsExactly(message("00 00", code));
    }

    @Test
    void scrapsAndWhatOtherEntitiesSayGetNoAnswer() {
        assertThat(List.of("", "02 FD 00 01", IDENTIFICATION, message("00 00", "01"), message("40 04", "01")))
                .allSatisfy(datagram -> assertThat(bench.send(datagram)).isEmpty());
    }

    @Test
    void limitsItsAnswers() {
        assertThat(IntStream.range(0, 150)
                        .map(i -> bench.send(message("00 01", "")).size())
                        .sum())
                .isEqualTo(Discovery.MAX_ANSWERS_A_SECOND);
        bench.tcp.pause(1_000);
        assertThat(bench.send(message("00 01", ""))).hasSize(1);
    }

    @Test
    void announcesThreeTimesAndOnlyWhenToldWhere() {
        bench.tcp.clock.runAll();
        assertThat(bench.receivedBy(DiscoveryBench.TESTER)).isEmpty();

        DiscoveryBench announcing = new DiscoveryBench(Optional.of(DiscoveryBench.TESTER));
        for (int i = 0; i < 3; i++) {
            announcing.tcp.pause(500);
            assertThat(announcing.receivedBy(DiscoveryBench.TESTER)).containsExactly(IDENTIFICATION);
        }
        announcing.tcp.clock.runAll();
        assertThat(announcing.receivedBy(DiscoveryBench.TESTER)).isEmpty();
    }
}
