package otasim.link.stopwait;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.link.Links.MS;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import otasim.link.Bench;
import otasim.link.Bench.End;
import otasim.link.Links;
import otasim.link.bus.BusSettings;
import otasim.link.bus.FrameFaults;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport.SendResult;
import otasim.link.transport.TransportSettings;

class StopAndWaitTest {
    private static final byte[] NINE_BYTES = HexFormat.of().parseHex("010203040506070809");

    private final Bench bench = new Bench(Links.PUBLISHED);

    @Test
    void everyRequestFrameHas111BitsAndEveryResponseFrame63() {
        End ecu = bench.ecu(0);
        bench.tester(0).send(NINE_BYTES);
        bench.clock.runAll();
        ecu.send(new byte[] {0x76, 1});
        bench.clock.runAll();

        assertThat(bench.frames())
                .containsExactly(
                        "7E0#C001020304050607", "7E8#40C0", "7E0#9108090000000000", "7E8#4091", "7E8#C076", "7E8#A101");
        assertThat(bench.clock.nowNanos()).isEqualTo((2 * 111 + 4 * 63) * 20_000);
    }

    @Test
    void anUnansweredFrameIsRepeatedAndThenGivenUp() {
        End tester = bench.tester(0);
        tester.send(NINE_BYTES);
        bench.clock.runAll();

        assertThat(bench.frames()).hasSize(4).containsOnly("7E0#C001020304050607");
        assertThat(tester.results()).containsExactly(SendResult.TIMED_OUT);
        assertThat(bench.clock.nowNanos()).isEqualTo(4 * (2_220_000 + 250 * MS));
    }

    @Test
    void aRepeatedFrameIsAcknowledgedAgainButDeliveredOnce() {
        End ecu = bench.ecu(0);
        bench.play(
                5 * MS, "7E0#C001020304050607", "7E0#C001020304050607", "7E0#9108090000000000", "7E0#9108090000000000");

        assertThat(bench.sentOn(0x7E8)).hasSize(4);
        assertThat(ecu.received()).containsExactly(NINE_BYTES);
    }

    @Test
    void aFreshlyBootedEcuIgnoresTheRestOfAMessage() {
        End ecu = bench.ecu(0);
        bench.play(5 * MS, "7E0#8701020304050607", "7E0#9008090000000000");

        assertThat(bench.sentOn(0x7E8)).isEmpty();
        assertThat(ecu.received()).isEmpty();
    }

    @Test
    void aResponseWithAMissingFrameIsDroppedWhole() {
        End tester = bench.tester(0);
        bench.play(
                5 * MS, "7E8#C07F", "7E8#A278", "7E8#8136", "7E8#A278", "7E8#C076", "7E8#8101", "7E8#8101", "7E8#A202");

        assertThat(tester.received()).containsExactly(new byte[] {0x76, 1, 2});
    }

    @Test
    void aResponseStandsInForALostLastAcknowledgement() {
        End tester = bench.tester(0);
        tester.send(new byte[] {0x37});
        bench.play(2000 * MS, "7E8#E077");

        assertThat(tester.results()).containsExactly(SendResult.SENT);
        assertThat(bench.sentOn(0x7E0)).hasSize(1);
    }

    @Test
    void anOverlongMessageIsRefused() {
        End ecu = bench.ecu(0);
        End tester = bench.tester(0);
        tester.send(new byte[4096]);
        tester.send(NINE_BYTES);
        bench.clock.runAll();

        assertThat(tester.results()).containsExactly(SendResult.REFUSED, SendResult.SENT);
        assertThat(ecu.received()).containsExactly(NINE_BYTES);
    }

    @Test
    void aVerySlowBusCausesNoRepeats() {
        Bench slow = new Bench(Links.PUBLISHED.withBus(BusSettings.of(1000).withShare(0.1)));
        slow.ecu(0);
        slow.tester(0).send(NINE_BYTES);
        slow.clock.runAll();

        assertThat(slow.frames()).hasSize(4);
    }

    @Test
    void lossAndDuplicationNeitherChangeNorRepeatAMessage() {
        for (long seed = 0; seed < 50; seed++) {
            LinkProfile lossy = Links.withTransport(
                    Links.PUBLISHED.withBus(BusSettings.of(50_000).withFaults(new FrameFaults(0.1, 0.1, 0))),
                    new TransportSettings.StopAndWait(250 * MS, 12));
            Bench noisy = new Bench(lossy, seed);
            End ecu = noisy.ecu(0);
            End tester = noisy.tester(0);
            List<byte[]> messages =
                    List.of(Links.randomBytes(258, seed), Links.randomBytes(8, seed), Links.randomBytes(57, seed));
            messages.forEach(tester::send);
            noisy.clock.runAll();

            assertThat(ecu.received()).as("seed %d", seed).containsExactlyElementsOf(messages);
        }
    }

    @Test
    void aClosedTransportLeavesNothingBehind() {
        End tester = bench.tester(0);
        tester.send(NINE_BYTES);
        bench.pass(10 * MS);
        tester.transport().close();
        bench.clock.runAll();

        assertThat(tester.results()).isEmpty();
        assertThat(bench.clock.nowNanos()).isEqualTo(10 * MS);
    }
}
