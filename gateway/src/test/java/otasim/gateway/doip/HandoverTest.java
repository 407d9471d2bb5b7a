package otasim.gateway.doip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the next tester finds after one has disconnected. */
class HandoverTest {
    private static final String ECU = "10 01";
    private static final String BUSY = "10 01: 7F 34 21";

    private final DoipBench bench = new DoipBench();
    private final DoipBench.ScriptedEcu ecu = bench.ecus.get(0);

    /** The script's steps are requests, and after a colon the ECU's answer, if any. */
    private void talkAndLeave(String script) {
        DoipBench.Client tester = bench.activated("0E 00");
        for (String step : script.split("; ", -1)) {
            String[] parts = step.split(": ", -1);
            tester.ask("0E 00", ECU, parts[0]);
            bench.pause(2);
            if (parts.length > 1) {
                ecu.say(parts[1]);
            }
            bench.responsesTo(tester);
        }
        tester.leave();
        ecu.requests.clear();
    }

    private List<String> download(DoipBench.Client tester, String source) {
        tester.ask(source, ECU, "34 00");
        return bench.responsesTo(tester);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10 02: 50 02; 27 02 00: 67 02",
                "27 02 00: 67 02",
                "10 83",
                "10 02: 50 02; 11 01: 7F 11 22",
                "10 02: 50 02; 10 81: 7F 10 22",
                "10 02: 50 02; 11 01"
            })
    void anotherTesterWaitsUntilTheSessionHasRunOut(String script) {
        talkAndLeave(script);
        DoipBench.Client next = bench.activated("0E 80");
        for (int second = 0; second < 6; second++) {
            assertThat(download(next, "0E 80")).containsExactly(BUSY);
            next.ask("0E 80", "E4 00", "3E 80");
            bench.pause(900);
        }
        assertThat(ecu.requests).as("nothing has kept the session alive").isEmpty();
        assertThat(download(next, "0E 80")).isEmpty();
        assertThat(ecu.requests).containsExactly("34 00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"22 F1 86: 62 F1 86 01", "10 02: 50 02; 11 01: 51 01", "10 03: 50 03; 10 01: 50 01"})
    void anEcuThatWasLeftInItsDefaultSessionIsFreeAtOnce(String script) {
        talkAndLeave(script);
        assertThat(download(bench.activated("0E 80"), "0E 80")).isEmpty();
        assertThat(ecu.requests).containsExactly("34 00");
    }

    @Test
    void theSameAddressGoesOnInItsSession() {
        talkAndLeave("10 02: 50 02");
        DoipBench.Client again = bench.activated("0E 00");
        download(again, "0E 00");
        ecu.say("7F 34 33");
        assertThat(bench.responsesTo(again)).containsExactly("10 01: 7F 34 33");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0E 00", "0E 80"})
    void lateAnswersReachNobody(String source) {
        talkAndLeave("22 FD 02: 7F 22 78");
        DoipBench.Client next = bench.activated(source);
        for (int i = 0; i < 5; i++) {
            bench.pause(4_000);
            ecu.say("7F 22 78");
            assertThat(download(next, source)).containsExactly(BUSY);
        }
        ecu.say("62 FD 02 00");
        assertThat(download(next, source)).isEmpty();
        assertThat(ecu.requests).containsExactly("34 00");
    }

    @Test
    void aCampaignThatComesAndGoesDoesNotHandTheSessionOn() {
        talkAndLeave("10 02: 50 02; 27 02 00: 67 02");
        ecu.setOwnedByCampaign(true);
        ecu.setOwnedByCampaign(false);
        assertThat(download(bench.activated("0E 80"), "0E 80")).containsExactly(BUSY);
    }
}
