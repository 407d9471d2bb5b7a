package otasim.gateway.doip;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.gateway.doip.DoipBench.message;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.link.transport.Transport;

class FunctionalAddressTest {
    private static final String ALL = "E4 00";
    private static final String FIRST = "10 01";

    private final DoipBench bench = new DoipBench();
    private final DoipBench.ScriptedEcu first = bench.ecus.get(0);
    private final DoipBench.ScriptedEcu second = bench.ecus.get(1);
    private final DoipBench.Client tester = bench.activated("0E 80");

    private void ask(String target, String request) {
        tester.ask("0E 80", target, request);
    }

    @Test
    void eachEcuGetsTheRequestAndAnswersFromItsOwnAddress() {
        ask(ALL, "10 03");
        second.say("50 03");
        first.say("7F 10 22");
        assertThat(bench.ecus).allSatisfy(ecu -> assertThat(ecu.requests).containsExactly("10 03"));
        assertThat(bench.responsesTo(tester)).containsExactly("10 02: 50 03", "10 01: 7F 10 22");
    }

    @ParameterizedTest
    @ValueSource(strings = {"11", "12", "31", "7E", "7F"})
    void notSupportedIsSaidOnlyToAPhysicalRequestOrAfterResponsePending(String code) {
        ask(ALL, "28 83 01");
        first.say("7F 28 " + code);
        second.say("7F 28 78");
        second.say("7F 28 " + code);
        assertThat(bench.responsesTo(tester)).containsExactly("10 02: 7F 28 78", "10 02: 7F 28 " + code);

        ask(FIRST, "28 03 01");
        first.say("7F 28 " + code);
        assertThat(bench.responsesTo(tester)).containsExactly("10 01: 7F 28 " + code);
    }

    @Test
    void requestsOfOneServiceAreToldApartByTheirOrder() {
        ask(ALL, "22 00 01");
        ask(FIRST, "22 00 02");
        first.say("7F 22 31");
        assertThat(bench.responsesTo(tester)).isEmpty();
        first.say("7F 22 31");
        assertThat(bench.responsesTo(tester)).containsExactly("10 01: 7F 22 31");
    }

    @ParameterizedTest
    @CsvSource({"10 83, 0", "10 03, 2000"})
    void aRequestThatGotNoAnswerSwallowsNoLaterOne(String unanswered, int pauseMillis) {
        ask(ALL, unanswered);
        bench.pause(pauseMillis);
        ask(FIRST, "10 05");
        first.say("7F 10 12");
        assertThat(bench.responsesTo(tester)).containsExactly("10 01: 7F 10 12");
    }

    @Test
    void testerPresentPassesWhileAPhysicalRequestIsPending() {
        ask(FIRST, "31 01 FF 00");
        for (int i = 0; i < 20; i++) {
            first.say("7F 31 78");
            assertThat(bench.responsesTo(tester)).containsExactly("10 01: 7F 31 78");
            ask(ALL, "3E 80");
            bench.pause(2_000);
        }
        first.say("7F 31 31");
        assertThat(bench.responsesTo(tester)).containsExactly("10 01: 7F 31 31");
        assertThat(bench.ecus)
                .allSatisfy(ecu ->
                        assertThat(Collections.frequency(ecu.requests, "3E 80")).isEqualTo(20));
    }

    @Test
    void testerPresentDoesNotPileUpBehindALongRequest() {
        first.sendingMillis = 60_000;
        ask(FIRST, "36 01 00");
        for (int i = 0; i < 20; i++) {
            ask(ALL, "3E 80");
            bench.pause(2_000);
        }
        assertThat(first.requests).containsExactly("36 01 00");
        assertThat(second.requests).hasSize(20);
    }

    @Test
    void testerPresentTakesNoEcuFromOthersAndKeepsNoSessionOfTheirs() {
        DoipBench.Client other = bench.activated("0E 00");
        ask(ALL, "3E 80");
        other.ask("0E 00", "10 02", "10 03");
        bench.pause(10);
        ask(ALL, "3E 80");
        assertThat(second.requests).containsExactly("3E 80", "10 03");
        assertThat(bench.responsesTo(tester)).isEmpty();
    }

    @Test
    void anEcuThatACampaignOwnsSaysBusy() {
        first.setOwnedByCampaign(true);
        ask(ALL, "10 03");
        assertThat(bench.responsesTo(tester)).containsExactly("10 01: 7F 10 21");
        assertThat(second.requests).containsExactly("10 03");
    }

    @Test
    void isRefusedOnlyIfNoEcuCanBeReached() {
        first.reachable = false;
        second.delivery = Transport.SendResult.TIMED_OUT;
        ask(ALL, "10 03");
        assertThat(bench.responsesTo(tester)).isEmpty();
        assertThat(first.requests).isEmpty();

        second.reachable = false;
        assertThat(tester.send(message("80 01", "0E 80 E4 00 10 03")))
                .containsExactly(message("80 03", "E4 00 0E 80 06"));
    }
}
