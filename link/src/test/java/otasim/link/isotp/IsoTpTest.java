package otasim.link.isotp;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.link.Links.MS;

import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.link.Bench;
import otasim.link.Bench.End;
import otasim.link.IsoTpBuilder;
import otasim.link.Links;
import otasim.link.bus.BusEvent.FrameSent;
import otasim.link.bus.BusSettings;
import otasim.link.transport.Transport.SendResult;
import otasim.link.transport.TransportSettings.IsoTp;

class IsoTpTest {
    private static final byte[] CHUNK = Links.randomBytes(258, 1);

    private final Bench bench = new Bench(Links.ISO_TP);

    private static Bench transfer(IsoTp settings, byte[] message) {
        Bench bench = new Bench(Links.withTransport(Links.FD, settings));
        End ecu = bench.ecu(0);
        bench.tester(0).send(message);
        bench.clock.runAll();
        assertThat(ecu.received()).containsExactly(message);
        return bench;
    }

    private End startChunk() {
        End tester = bench.tester(0);
        tester.send(CHUNK);
        bench.pass(MS);
        return tester;
    }

    @Test
    void sequenceNumbersGoFrom2FTo20() {
        List<String> frames = transfer(IsoTp.DEFAULT, CHUNK).frames();

        assertThat(frames).hasSize(38).element(1).isEqualTo("7E8#300000CCCCCCCCCC");
        assertThat(frames.get(0)).startsWith("7E0#1102");
        assertThat(frames.subList(2, 19))
                .extracting(frame -> frame.substring(4, 6))
                .containsExactly("21 22 23 24 25 26 27 28 29 2A 2B 2C 2D 2E 2F 20 21".split(" "));
    }

    @Test
    void aChunkIsFiveFramesOnFd() {
        assertThat(transfer(IsoTp.DEFAULT.withFd(true), CHUNK).sentOn(0x7E0))
                .extracting(sent -> sent.frame().data().length)
                .containsExactly(64, 64, 64, 64, 8);
    }

    @Test
    void singleFramesArePaddedOnlyAsFarAsAskedOrNeeded() {
        IsoTp bare = new IsoTpBuilder().withPadding(OptionalInt.empty()).build();

        assertThat(transfer(bare, new byte[2]).frames()).containsExactly("7E0#020000");
        assertThat(transfer(
                                new IsoTpBuilder()
                                        .withPadding(OptionalInt.of(0xAA))
                                        .withExtendedIds(true)
                                        .build(),
                                new byte[2])
                        .frames())
                .containsExactly("18DA10F1#020000AAAAAAAAAA");
        assertThat(transfer(bare.withFd(true), new byte[8]).frames()).containsExactly("7E0##100080000000000000000CCCC");
    }

    @Test
    void aMessageOver4095BytesHasA32BitLength() {
        assertThat(transfer(new IsoTpBuilder().withMaxMessageBytes(5000).build(), new byte[4096])
                        .frames()
                        .get(0))
                .isEqualTo("7E0#1000000010000000");
    }

    @Test
    void aReceiverAsksAgainAfterEachBlock() {
        assertThat(transfer(
                                new IsoTpBuilder()
                                        .withBlockSize(12)
                                        .withStMinNanos(500_000)
                                        .build(),
                                CHUNK)
                        .frames())
                .filteredOn(frame -> frame.startsWith("7E8"))
                .hasSize(3)
                .containsOnly("7E8#300CF5CCCCCCCCCC");
    }

    @Test
    void aSenderPausesAfterExactlyTheBlockSize() {
        End tester = startChunk();
        bench.play(100 * MS, "7E8#301400");
        assertThat(bench.sentOn(0x7E0)).hasSize(1 + 20);

        bench.play(100 * MS, "7E8#301400");
        assertThat(bench.sentOn(0x7E0)).hasSize(1 + 36);
        assertThat(tester.results()).containsExactly(SendResult.SENT);
    }

    @ParameterizedTest
    @CsvSource({"00, 0", "05, 5000", "7F, 127000", "F1, 100", "F9, 900", "F0, 127000", "80, 127000", "FA, 127000"})
    void aSenderKeepsStMinAndTakesAReservedOneAsTheLongest(String code, long gapMicros) {
        startChunk();
        bench.play(500 * MS, "7E8#300F" + code);

        List<FrameSent> frames = bench.sentOn(0x7E0);
        assertThat(frames.get(2).startNanos() - frames.get(1).endNanos()).isEqualTo(gapMicros * 1000);
    }

    @Test
    void waitFramesExtendTheSendersTimeout() {
        End tester = startChunk();
        bench.play(900 * MS, "7E8#310000", "7E8#310000", "7E8#300000");

        assertThat(tester.results()).containsExactly(SendResult.SENT);
    }

    @Test
    void endlessWaitFramesDoNot() {
        End tester = startChunk();
        bench.play(MS, Collections.nCopies(16, "7E8#310000").toArray(String[]::new));
        assertThat(tester.results()).isEmpty();

        bench.play(MS, "7E8#310000");
        assertThat(tester.results()).containsExactly(SendResult.TIMED_OUT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"7E8#320000", "7E8#330000"})
    void overflowOrAnUnknownStatusRefusesTheMessage(String flowControl) {
        End tester = startChunk();
        bench.play(MS, flowControl);

        assertThat(tester.results()).containsExactly(SendResult.REFUSED);
    }

    @Test
    void aSenderWithoutFlowControlGivesUpAfterNBs() {
        End tester = startChunk();
        bench.clock.runAll();

        assertThat(tester.results()).containsExactly(SendResult.TIMED_OUT);
        assertThat(bench.clock.nowNanos()).isEqualTo(bench.sent.get(0).endNanos() + 1000 * MS);
    }

    @Test
    void aSenderWhoseFrameCannotLeaveGivesUpAfterNAs() {
        Bench jammed = new Bench(Links.ISO_TP.withBus(BusSettings.of(1000).withShare(0.01)));
        End tester = jammed.tester(0);
        tester.send(new byte[1]);
        jammed.clock.runAll();

        assertThat(tester.results()).containsExactly(SendResult.TIMED_OUT);
    }

    @ParameterizedTest
    @CsvSource({"990, 1", "1010, 0"})
    void aReceiverGivesUpNCrAfterAMidMessageFlowControl(long pauseMillis, int delivered) {
        Bench blocks = new Bench(Links.withTransport(
                Links.ISO_TP, new IsoTpBuilder().withBlockSize(1).build()));
        End ecu = blocks.ecu(0);
        blocks.play(MS, "7E0#100E010203040506");
        blocks.play(pauseMillis * MS, "7E0#2107080910111213");
        blocks.play(MS, "7E0#2214");

        assertThat(blocks.sentOn(0x7E8)).hasSize(2);
        assertThat(ecu.received()).hasSize(delivered);
    }

    @Test
    void aReceiverAnswersAnOverlongMessageWithOverflow() {
        bench.ecu(0);
        bench.play(MS, "7E0#1000FFFFFFFF0000");

        assertThat(bench.frames()).endsWith("7E8#320000CCCCCCCCCC");
    }

    @Test
    void aGapInTheSequenceDropsTheMessageAndANewOneReplacesAnUnfinishedOne() {
        End ecu = bench.ecu(0);
        bench.play(MS, "7E0#1008010203040506", "7E0#220708", "7E0#210708");
        bench.play(MS, "7E0#1008010203040506", "7E0#013E", "7E0#210708");

        assertThat(ecu.received()).containsExactly(new byte[] {0x3E});
    }

    @Test
    void malformedFramesAreIgnored() {
        End ecu = bench.ecu(0);
        bench.play(
                MS,
                "7E0#",
                "7E0#00",
                "7E0#0301",
                "7E0#0801020304050607",
                "7E0#1007010203040506",
                "7E0#100901",
                "7E0#1000000000090000",
                "7E0#2101",
                "7E0#300000",
                "7E0#4000");

        assertThat(ecu.received()).isEmpty();
        assertThat(bench.sentOn(0x7E8)).isEmpty();
    }
}
