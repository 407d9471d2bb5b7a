package otasim.gateway.doip;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.gateway.doip.DoipBench.message;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.link.transport.Transport;

class DoipTest {
    private static final String REQUEST = "02 FD 80 01 00 00 00 06 0E 80 10 01 10 03";
    private static final String ACK = "02 FD 80 02 00 00 00 05 10 01 0E 80 00";
    private static final String ALIVE_REQUEST = "02 FD 00 07 00 00 00 00";

    private final DoipBench bench = new DoipBench();
    private final DoipBench.ScriptedEcu ecu = bench.ecus.get(0);

    @Test
    void acknowledgesFirstAndKeepsAGapBeforeEachResponse() {
        DoipBench.Client tester = bench.activated("0E 80");
        bench.pause(20);
        assertThat(tester.send(REQUEST)).containsExactly(ACK);
        assertThat(ecu.requests).containsExactly("10 03");
        ecu.say("7F 10 78");
        ecu.say("50 03");
        bench.pause(24);
        assertThat(tester.received()).isEmpty();
        bench.pause(25);
        assertThat(tester.received()).containsExactly("02 FD 80 01 00 00 00 07 10 01 0E 80 7F 10 78");
        bench.pause(1);
        assertThat(tester.received()).containsExactly("02 FD 80 01 00 00 00 06 10 01 0E 80 50 03");
    }

    @Test
    void aResponseMayStayPendingForMinutes() {
        DoipBench.Client tester = bench.activated("0E 80");
        tester.send(REQUEST);
        for (int i = 0; i < 30; i++) {
            bench.pause(4_000);
            ecu.say("7F 10 78");
        }
        assertThat(tester.received()).hasSize(30);
    }

    @Test
    void routesByLogicalAddress() {
        DoipBench.Client tester = bench.activated("0E 80");
        tester.send(message("80 01", "0E 80 10 02 3E 00"));
        assertThat(bench.ecus.get(1).requests).containsExactly("3E 00");
        assertThat(tester.send(message("80 01", "0E 80 10 03 3E 00")))
                .containsExactly(message("80 03", "10 03 0E 80 03"));
        assertThat(ecu.requests).isEmpty();
    }

    @Test
    void takesMessagesJoinedOrSplitAnywhere() {
        String stream = message("00 05", "0E 80 00 00 00 00 00 01 02 03 04") + " " + message("12 34", "AA BB") + " "
                + REQUEST + " " + REQUEST;
        for (int cut = 0; cut < stream.length(); cut += 3) {
            DoipBench.Client tester = new DoipBench().connect();
            List<String> answers =
                    new ArrayList<>(tester.send(stream.substring(0, cut).strip()));
            answers.addAll(tester.send(stream.substring(cut)));
            assertThat(answers)
                    .containsExactly(message("00 06", "0E 80 10 00 10 00 00 00 00"), message("00 00", "01"), ACK, ACK);
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        47 45 54 20 2F 20 48 54,                      00 00, 00,                         false
        02 FC 00 05 00 00 00 07,                      00 00, 00,                         false
        02 FD 00 01 00 00 00 00,                      00 00, 01,                         true
        02 FD 80 01 FF FF FF FF,                      00 00, 02,                         true
        02 FD 00 05 00 00 00 08,                      00 00, 04,                         false
        02 FD 80 01 00 00 00 04,                      00 00, 04,                         false
        02 FD 00 05 00 00 00 07 10 01 00 00 00 00 00, 00 06, 10 01 10 00 00 00 00 00 00, false
        02 FD 00 05 00 00 00 07 0E 00 E0 00 00 00 00, 00 06, 0E 00 10 00 06 00 00 00 00, false
        02 FD 80 01 00 00 00 05 0E 00 10 01 3E,       80 03, 10 01 0E 00 02,             false
        02 FD 00 07 00 00 00 00,                      00 08, 10 00,                      true
        """)
    void answersANewConnection(String sent, String type, String payload, boolean staysOpen) {
        DoipBench.Client tester = bench.connect();
        assertThat(tester.send(sent)).containsExactly(message(type, payload));
        assertThat(tester.isOpen()).isEqualTo(staysOpen);
        assertThat(ecu.requests).isEmpty();
    }

    @Test
    void answersInTheTestersVersion() {
        assertThat(bench.connect().send("03 FC 00 05 00 00 00 07 0E 00 00 00 00 00 00"))
                .singleElement()
                .asString()
                .startsWith("03 FC 00 06");
    }

    @Test
    void skipsAnOversizedMessageAndGoesOn() {
        DoipBench.Client tester = bench.activated("0E 80");
        String oversized = message("80 01", "0E 80 10 01" + " 36".repeat(4_096));
        assertThat(tester.send(oversized + " " + REQUEST)).containsExactly(message("00 00", "02"), ACK);
    }

    @Test
    void aConnectionKeepsItsAddress() {
        DoipBench.Client tester = bench.activated("0E 80");
        assertThat(tester.activate("0E 80")).containsExactly(message("00 06", "0E 80 10 00 10 00 00 00 00"));
        assertThat(tester.activate("0E 81")).containsExactly(message("00 06", "0E 81 10 00 02 00 00 00 00"));
        assertThat(tester.isOpen()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1, 0E 00, true, 03", "1, 0E 00, false, 10", "4, 0E 80, true, 01", "4, 0E 80, false, 10"})
    void aTesterInTheWayKeepsItsPlaceOnlyIfItIsAlive(int testers, String newSource, boolean firstAnswers, String code) {
        List<DoipBench.Client> active = IntStream.range(0, testers)
                .mapToObj(i -> bench.activated("0E 0" + i))
                .toList();
        DoipBench.Client newcomer = bench.connect();
        assertThat(newcomer.activate(newSource)).isEmpty();
        bench.pause(499);
        for (int i = firstAnswers ? 0 : 1; i < testers; i++) {
            assertThat(active.get(i).send(message("00 08", "0E 0" + i))).containsExactly(ALIVE_REQUEST);
        }
        bench.pause(1);
        assertThat(newcomer.received())
                .containsExactly(message("00 06", newSource + " 10 00 " + code + " 00 00 00 00"));
        assertThat(active.get(0).isOpen()).isEqualTo(firstAnswers);
        assertThat(newcomer.isOpen()).isEqualTo(!firstAnswers);
    }

    @ParameterizedTest
    @CsvSource({"80 01, 0E 00 10 01 3E 80, true", "00 07, '', true", "00 08, 0E 01, false"})
    void anyMessageOfItsOwnShowsThatATesterIsAlive(String type, String payload, boolean alive) {
        DoipBench.Client first = bench.activated("0E 00");
        DoipBench.Client newcomer = bench.connect();
        newcomer.activate("0E 00");
        first.send(message(type, payload));
        bench.pause(500);
        assertThat(first.isOpen()).isEqualTo(alive);
        assertThat(newcomer.isOpen()).isEqualTo(!alive);
    }

    @Test
    void allowsTwoSecondsToActivateAndFiveMinutesOfSilence() {
        DoipBench.Client mute = bench.connect();
        DoipBench.Client idle = bench.activated("0E 80");
        bench.pause(1_999);
        mute.send(ALIVE_REQUEST);
        idle.send(message("00 08", "0E 80"));
        assertThat(mute.isOpen()).isTrue();
        bench.pause(1);
        assertThat(mute.isOpen()).isFalse();
        bench.pause(299_998);
        assertThat(idle.isOpen()).isTrue();
        bench.pause(1);
        assertThat(idle.isOpen()).isFalse();
    }

    @Test
    void limitsConnections() {
        List<DoipBench.Client> clients =
                Stream.generate(bench::connect).limit(17).toList();
        assertThat(clients).filteredOn(DoipBench.Client::isOpen).hasSize(16);
        bench.pause(2_000);
        assertThat(bench.connect().isOpen()).isTrue();
    }

    @Test
    void aCampaignTakesTheEcuAndTheTesterHearsBusy() {
        DoipBench.Client tester = bench.activated("0E 80");
        tester.send(REQUEST);
        ecu.setOwnedByCampaign(true);
        assertThat(ecu.leased).isFalse();
        assertThat(tester.send(message("80 01", "0E 80 10 01 3E 80") + " " + REQUEST))
                .containsExactly(ACK, ACK);
        bench.pause(100);
        assertThat(tester.received()).containsExactly(message("80 01", "10 01 0E 80 7F 10 21"));
        ecu.setOwnedByCampaign(false);
        tester.send(REQUEST);
        assertThat(ecu.requests).containsExactly("10 03", "10 03");
    }

    @ParameterizedTest
    @CsvSource({"22 F1 86, false", "31 01 02 02, false", "31 01, false", "31 01 FF 00, true", "34 10 11 00 01, true"})
    void campaignsAreToldOfATesterThatWrites(String request, boolean writes) {
        bench.activated("0E 80").send(message("80 01", "0E 80 10 01 " + request));
        assertThat(ecu.written).isEqualTo(writes);
    }

    @Test
    void anEcuIsOneTestersUntilItsSessionMustHaveEnded() {
        bench.activated("0E 00").send(message("80 01", "0E 00 10 01 10 02"));
        DoipBench.Client second = bench.activated("0E 80");
        second.send(REQUEST);
        bench.pause(6_100);
        assertThat(second.received()).containsExactly(message("80 01", "10 01 0E 80 7F 10 21"));
        assertThat(ecu.leased).isFalse();
        second.send(REQUEST);
        assertThat(ecu.requests).containsExactly("10 02", "10 03");
    }

    @Test
    void aTesterThatDisconnectsSoonFreesItsEcu() {
        DoipBench.Client tester = bench.activated("0E 80");
        tester.ask("0E 80", "10 01", "3E 00");
        ecu.say("7E 00");
        bench.pause(1_000);
        tester.leave();
        assertThat(ecu.leased).isTrue();
        bench.pause(200);
        assertThat(ecu.leased).isFalse();
    }

    @Test
    void saysWhenARequestCannotBeDelivered() {
        DoipBench.Client tester = bench.activated("0E 80");
        ecu.reachable = false;
        assertThat(tester.send(REQUEST)).containsExactly(message("80 03", "10 01 0E 80 06"));
        ecu.reachable = true;
        ecu.delivery = Transport.SendResult.TIMED_OUT;
        for (int i = 0; i < EcuRoute.MAX_QUEUED_REQUESTS; i++) {
            assertThat(tester.send(REQUEST)).containsExactly(ACK);
        }
        assertThat(tester.send(REQUEST)).containsExactly(message("80 03", "10 01 0E 80 05"));
        bench.pause(1);
        assertThat(tester.received()).containsOnly(message("80 03", "10 01 0E 80 08"));
    }
}
