package otasim.link.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.link.Bench;
import otasim.link.Bench.End;
import otasim.link.ChunkStream;
import otasim.link.IsoTpBuilder;
import otasim.link.Links;
import otasim.link.bus.BusSettings;
import otasim.link.can.CanIds;
import otasim.link.transport.Transport;
import otasim.link.transport.Transport.SendResult;

class LinkProfileTest {
    @ParameterizedTest
    @MethodSource("otasim.link.Links#all")
    void carriesMessagesOfEveryLengthBothWays(LinkProfile link) {
        Bench bench = new Bench(link);
        End tester = bench.tester(0);
        End ecu = bench.ecu(0);
        List<byte[]> messages = IntStream.concat(IntStream.rangeClosed(1, 140), IntStream.of(258, 4095))
                .mapToObj(length -> Links.randomBytes(length, length))
                .toList();
        messages.forEach(tester::send);
        bench.clock.runAll();
        messages.forEach(ecu::send);
        bench.clock.runAll();

        for (End end : List.of(tester, ecu)) {
            assertThat(end.received()).containsExactlyElementsOf(messages);
            assertThat(end.results()).hasSameSizeAs(messages).containsOnly(SendResult.SENT);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2097152, 649.5, 368.6",
        "1572864, 487.1, 276.5",
        "1310720, 405.9, 230.4",
        "98304, 30.4, 17.3",
        "157036, 48.6, 27.6"
    })
    void formulaGivesThePublishedBusTimes(long bytes, double requestSeconds, double responseSeconds) {
        BusTime time = Links.PUBLISHED.withBus(BusSettings.of(51_200)).formula(bytes);

        assertThat(time.requestNanos() / 1e9).isCloseTo(requestSeconds, within(0.05));
        assertThat(time.responseNanos() / 1e9).isCloseTo(responseSeconds, within(0.05));
    }

    @ParameterizedTest
    @MethodSource("otasim.link.Links#all")
    void formulaIsCloseToTheFramesThatReallyPass(LinkProfile link) {
        Bench bench = new Bench(link);
        ChunkStream.answer(bench.clock, bench.ecu(0).transport(), 0);
        CompletableFuture<Long> end =
                ChunkStream.start(bench.clock, bench.tester(0).transport(), 50);
        bench.clock.runAll();

        assertThat(end.getNow(0L)).isCloseTo(link.formula(50 * 256).totalNanos(), withinPercentage(5));
    }

    @ParameterizedTest
    @MethodSource("otasim.link.Links#all")
    void twoHundredEcusShareABusEvenlyAndNoneTimesOut(LinkProfile link) {
        Bench bench = new Bench(link);
        List<CompletableFuture<Long>> ends = new ArrayList<>();
        for (int index = 0; index < 200; index++) {
            ChunkStream.answer(bench.clock, bench.ecu(index).transport(), 0);
            ends.add(ChunkStream.start(bench.clock, bench.tester(index).transport(), 2));
        }
        bench.clock.runAll();

        long lastNanos = bench.clock.nowNanos();
        assertThat(ends).allSatisfy(end -> assertThat(end.getNow(0L)).isCloseTo(lastNanos, withinPercentage(20)));
        assertThat(bench.sentOn(link.idsFor(199).request()))
                .hasSameSizeAs(bench.sentOn(link.idsFor(0).request()));
    }

    @ParameterizedTest
    @MethodSource("otasim.link.Links#all")
    void everyEcuGetsIdsOfItsOwn(LinkProfile link) {
        assertThat(IntStream.range(0, LinkProfile.MAX_ECUS)
                        .mapToObj(link::idsFor)
                        .flatMap(ids -> Stream.of(ids.request(), ids.response())))
                .doesNotHaveDuplicates()
                .doesNotContain(0x7DF);
        assertThat(link.idsFor(0)).isIn(CanIds.DEFAULT, new CanIds(0x18DA10F1, 0x18DAF110, true));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> link.idsFor(LinkProfile.MAX_ECUS))
                .withMessageContaining("448");
    }

    @Test
    void anEcuAnswersEachTesterInThatTestersTransport() {
        Bench bench = new Bench(Links.PUBLISHED);
        Transport ecu = bench.ecu(0).transport();
        ecu.onMessage(request -> ecu.send(new byte[] {0x7E, 0}, result -> {}));

        bench.play(20 * Links.MS, "7E0#023E00", "7E0#D03E000000000000", "7E0##1023E00");

        assertThat(bench.frames())
                .filteredOn(frame -> frame.startsWith("7E8"))
                .containsExactly("7E8#027E00CCCCCCCCCC", "7E8#40D0", "7E8#C07E", "7E8#A100", "7E8##1027E00CCCCCCCCCC");
    }

    @Test
    void aWrongSettingIsRefusedWithItsLimits() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Links.PUBLISHED.withChunkBytes(4094))
                .withMessage("the chunk size is 4094; choose a value from 16 to 4093");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Links.PUBLISHED.withP2Nanos(0))
                .withMessage("P2 is 0ms; choose a time from 1ms to 65.535s");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Links.PUBLISHED.bus().withShare(Double.NaN))
                .withMessage("the allowed share of the bus is NaN; choose a value from 0.001 to 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new IsoTpBuilder().withStMinNanos(1_500_000).build())
                .withMessageContaining("STmin of 1.5ms");
    }
}
