package otasim.gateway.doip;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The input is a script: three testers send bytes, with and without a good header, while time passes and campaigns come and go. */
class DoipFuzzTest {
    private static final List<String> TYPES = List.of("00 05", "00 07", "00 08", "80 01");
    private static final List<String> RESPONSES = List.of("7E 00", "50 01", "7F", "7F 10 78", "7F 10 12", "7F 11 21");

    @FuzzTest
    void anyBytesGetWellFormedAnswersAndLeaveRoomForTheNextTester(byte[] input) {
        DoipBench bench = new DoipBench();
        DoipBench.ScriptedEcu ecu = bench.ecus.get(0);
        List<DoipBench.Client> testers =
                new ArrayList<>(List.of(bench.activated("0E 00"), bench.connect(), bench.connect()));
        for (int at = 0; at + 2 <= input.length; ) {
            int move = input[at++] & 0xFF;
            int argument = input[at++] & 0xFF;
            int who = move / 8 % testers.size();
            switch (move % 8) {
                case 0 -> bench.pause(argument * 10L);
                case 1 -> ecu.setOwnedByCampaign(argument % 2 == 1);
                case 2 -> ecu.say(RESPONSES.get(argument % RESPONSES.size()));
                case 3 -> testers.set(who, bench.connect());
                default -> {
                    int end = Math.min(input.length, at + argument % 32);
                    String bytes = DoipBench.HEX.formatHex(input, at, end);
                    at = end;
                    testers.get(who)
                            .send(move % 8 == 4 ? bytes : DoipBench.message(TYPES.get(argument / 64), bytes))
                            .forEach(DoipFuzzTest::assertWellFormed);
                }
            }
        }
        bench.clock.runAll();
        assertThat(testers).noneMatch(DoipBench.Client::isOpen);
        assertThat(ecu.leased).isFalse();
        bench.activated("0E 00");
    }

    @FuzzTest
    void anyDatagramGetsAtMostOneWellFormedAnswerThatCallsForNoOther(byte[] input) {
        DiscoveryBench bench = new DiscoveryBench(Optional.empty());
        List<String> answers = bench.send(DoipBench.HEX.formatHex(input));
        assertThat(answers).hasSizeLessThan(2).allSatisfy(answer -> {
            assertWellFormed(answer);
            assertThat(bench.send(answer)).isEmpty();
        });
    }

    private static void assertWellFormed(String message) {
        ByteBuffer bytes = ByteBuffer.wrap(DoipBench.HEX.parseHex(message));
        assertThat(bytes.get(0)).isEqualTo((byte) ~bytes.get(1));
        assertThat(bytes.getInt(4)).isEqualTo(bytes.limit() - 8);
    }
}
