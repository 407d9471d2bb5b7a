package otasim.sim.recording.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.link.can.CanFrame;
import otasim.sim.recording.Download;
import otasim.sim.recording.Finding;
import otasim.sim.recording.Phase;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.recording.Recording;
import otasim.sim.recording.SyntheticBus;

/** What is said, and what can still be told, when a recording is incomplete or its devices bend the rules. */
class UntidyRecordingTest {
    private static final long MS = SyntheticBus.MS;
    private static final byte[] IMAGE = SyntheticBus.image(2_560);

    private final SyntheticBus bus = new SyntheticBus();

    /** The index of the first frame whose data starts so. */
    private int frame(String start) {
        return IntStream.range(0, bus.frames.size())
                .filter(i -> bus.frames.get(i).frame().dataHex().startsWith(start))
                .findFirst()
                .orElseThrow();
    }

    private ProgrammingRun runWith(Finding.Kind... kinds) {
        ProgrammingRun run = bus.onlyRun();
        assertThat(run.findings()).extracting(Finding::kind).containsExactly(kinds);
        return run;
    }

    private String whyNoRun() {
        Recording recording = SyntheticBus.search(bus.frames);
        assertThat(recording.runs()).isEmpty();
        assertThat(recording.findings()).extracting(Finding::kind).containsExactly(Finding.Kind.NO_RUN);
        return recording.findings().get(0).message();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 15, 16, 17, 39, 45})
    void whereverFramesAreLostNoByteIsWrongAndTheLossIsTold(int count) {
        List<SyntheticBus.Stamped> whole = List.copyOf(bus.run(IMAGE).frames);
        int firstBlock = frame("11023601");
        // Ten blocks have 39 frames each. Where the last two are both gone, only the announced size shows it.
        int end = firstBlock + Math.min(10 * 39 - count, count > 39 ? 7 * 39 : Integer.MAX_VALUE);
        for (int from = firstBlock; from <= end; from += from < firstBlock + 80 ? 1 : 7) {
            bus.frames.clear();
            bus.frames.addAll(whole);
            boolean onlyFlowControl =
                    count == 1 && whole.get(from).frame().dataHex().startsWith("30");
            bus.frames.subList(from, from + count).clear();

            ProgrammingRun run = bus.onlyRun();

            Download download = run.image().get(0);
            byte[] zeroFilled = download.content((byte) 0);
            byte[] oneFilled = download.content((byte) 1);
            int[] known = IntStream.range(0, zeroFilled.length)
                    .filter(i -> zeroFilled[i] == oneFilled[i])
                    .toArray();
            assertThat(zeroFilled).as("from %d", from).hasSameSizeAs(IMAGE);
            assertThat(Arrays.stream(known)
                            .filter(i -> zeroFilled[i] != IMAGE[i])
                            .limit(1))
                    .as("from %d", from)
                    .isEmpty();
            assertThat(download.lostBytes())
                    .isEqualTo(IMAGE.length - known.length)
                    .isLessThanOrEqualTo(3 * 256);
            assertThat(run.has(Finding.Kind.LOST_FRAMES)).as("from %d", from).isEqualTo(!onlyFlowControl);
            assertThat(run.phases().totalNanos()).isEqualTo(bus.borders[4] - bus.borders[0]);
        }
    }

    @Test
    void aLossThatTheBlockCounterHidesShowsInTheSize() {
        bus.blockLength = 7;
        bus.run(IMAGE)
                .frames
                .subList(frame("073602"), frame("073602") + 2 * 256)
                .clear();
        assertThat(runWith(Finding.Kind.LOST_FRAMES).findings().get(0).message())
                .contains("1,280 of the 2,560 bytes");
    }

    @Test
    void aRunThatIsCutOffGivesWhatCameBefore() {
        bus.run(IMAGE).frames.subList(frame("11023605") + 10, bus.frames.size()).clear();
        ProgrammingRun run = runWith(Finding.Kind.NO_END);
        assertThat(run.findings().get(0).message()).contains("1,280 of 2,560 bytes");
        assertThat(run.phases().nanos(Phase.ERASE)).isEqualTo(bus.borders[2] - bus.borders[1]);
        assertThat(run.image().get(0).content((byte) 0)).startsWith(Arrays.copyOf(IMAGE, 1_024));
    }

    @Test
    void aRunThatEndsDuringTheEraseIsStillARun() {
        bus.run(IMAGE).frames.subList(frame("037F3178") + 1, bus.frames.size()).clear();
        assertThat(runWith(Finding.Kind.NO_END).phases().nanos(Phase.PREAMBLE))
                .isEqualTo(bus.borders[1] - bus.borders[0]);
    }

    @Test
    void aRunWithoutItsBeginningGivesTheRest() {
        bus.run(IMAGE).frames.subList(0, frame("11023603") + 5).clear();
        ProgrammingRun run = runWith(Finding.Kind.NO_BEGINNING);
        assertThat(run.image().get(0).range()).isEmpty();
        assertThat(run.image().get(0).content((byte) 0)).isEqualTo(Arrays.copyOfRange(IMAGE, 768, IMAGE.length));
        assertThat(run.phases().nanos(Phase.FINISH)).isEqualTo(bus.borders[4] - bus.borders[3]);
    }

    @Test
    void theLastRequestNeedNotBeAnswered() {
        bus.run(IMAGE).frames.subList(frame("025101"), bus.frames.size()).clear();
        runWith(Finding.Kind.LAST_REQUEST_UNANSWERED);
    }

    @Test
    void timestampsInBatchesKeepTheOrderAndTheSums() {
        bus.run(IMAGE)
                .frames
                .replaceAll(seen ->
                        new SyntheticBus.Stamped(seen.nanos() / (10 * MS) * (10 * MS + 1_000), "can0", seen.frame()));
        ProgrammingRun run = runWith(Finding.Kind.COARSE_TIMESTAMPS);
        assertThat(run.image().get(0).content((byte) 0)).isEqualTo(IMAGE);
        assertThat(run.exchanges())
                .anyMatch(exchange -> exchange.isAccepted() && exchange.endNanos() == exchange.startNanos());
        assertThat(run.phases().totalNanos()).isCloseTo(bus.borders[4] - bus.borders[0], within(11 * MS));
    }

    @Test
    void aTesterPresentOrADoubledFrameInsideABlockDoesNotBreakIt() {
        int inside = bus.run(IMAGE).frames.size() / 2;
        bus.frames.add(inside, bus.frames.get(frame("11023602") + 5));
        bus.frames.add(new SyntheticBus.Stamped(
                bus.frames.get(frame("11023604") + 5).nanos() + 1_000,
                "can0",
                new CanFrame(bus.requestId, false, false, HexFormat.of().parseHex("023E80AAAAAAAAAA"))));
        bus.check(runWith(), IMAGE);
    }

    @Test
    void aLoggerThatWritesItsOwnFramesTwiceDoublesNoRequest() {
        int exchanges = bus.run(IMAGE).onlyRun().exchanges().size();
        bus.frames.addAll(bus.frames.stream()
                .filter(seen -> seen.frame().id() != bus.responseId)
                .map(seen -> new SyntheticBus.Stamped(seen.nanos() + 20_000, seen.channel(), seen.frame()))
                .toList());
        ProgrammingRun run = runWith();
        assertThat(run.exchanges()).hasSize(exchanges);
        bus.check(run, IMAGE);
    }

    @Test
    void aCompressedDownloadWhoseCounterSkipsZeroHasLostNothing() {
        bus.preamble();
        bus.ask("3410440000000000010000", MS, "74200004");
        for (int block = 0; block < 300; block++) {
            String counter = HexFormat.of().toHexDigits((byte) (block % 255 + 1));
            bus.ask("36" + counter + "A1A2", MS, "76" + counter);
        }
        bus.ask("37", MS, "77");
        bus.ask("1101", MS, "5101");
        assertThat(runWith().imageBytes()).isEqualTo(600);
    }

    @Test
    void blocksLongerThanGrantedAndIgnoredFlowControlAreNamed() {
        Map<String, String> edits =
                Map.of("0474200102AAAAAA", "0474200082AAAAAA", "300000AAAAAAAAAA", "300205AAAAAAAAAA");
        bus.run(IMAGE)
                .frames
                .replaceAll(seen -> new SyntheticBus.Stamped(
                        seen.nanos(),
                        "can0",
                        new CanFrame(
                                seen.frame().id(),
                                false,
                                false,
                                HexFormat.of()
                                        .parseHex(edits.getOrDefault(
                                                seen.frame().dataHex(),
                                                seen.frame().dataHex())))));
        ProgrammingRun run = runWith(Finding.Kind.BLOCKS_LONGER_THAN_GRANTED, Finding.Kind.FLOW_CONTROL_IGNORED);
        assertThat(run.findings().get(1).message()).contains("BS and STmin");
        bus.check(run, IMAGE);
    }

    @Test
    void refusedAndRepeatedBlocksCountOnce() {
        bus.preamble();
        bus.requestDownload(0, 6);
        bus.ask("3601A1A2", MS, "7601");
        bus.ask("3601A1A2", MS, "7601");
        bus.ask("3602FFFF", MS, "7F3671");
        bus.ask("3602A3A4", MS, "7602");
        bus.ask("3603A5A6", MS, "7603");
        bus.ask("1101", MS, "5101");
        ProgrammingRun run = runWith(Finding.Kind.REFUSED, Finding.Kind.REPEATED_BLOCKS);
        assertThat(run.image().get(0).content((byte) 0)).asHexString().isEqualTo("A1A2A3A4A5A6");
        assertThat(run.findings().get(0).message()).contains("TransferData", "(0x71)");
    }

    @Test
    void aRefusedDownloadIsARunThatSaysWhy() {
        bus.preamble();
        bus.ask("3400440000000000001000", MS, "7F3470");
        assertThat(runWith(Finding.Kind.NO_END, Finding.Kind.REFUSED)
                        .findings()
                        .get(1)
                        .message())
                .contains("download not accepted");
    }

    @Test
    void blocksWithoutACounterAreTimedButNotTakenForAnImage() {
        bus.preamble();
        bus.ask("340000001000", MS, "74");
        IntStream.range(0, 5).forEach(i -> bus.ask("3600FEDF1000AABBCCDD", MS, "76"));
        assertThat(runWith(Finding.Kind.NO_END, Finding.Kind.NOT_ISO_14229)
                        .image()
                        .get(0)
                        .blocks())
                .hasSize(5);
    }

    @Test
    void anUploadIsNoRun() {
        bus.preamble();
        bus.ask("3500440000000000000004", MS, "75200004");
        bus.ask("3601", MS, "7601AABB");
        bus.ask("3602", MS, "7602CCDD");
        assertThat(whyNoRun()).contains("session is opened", "nothing is erased or downloaded");
    }

    @Test
    void aRecordingOfOneDirectionSaysSo() {
        bus.run(IMAGE).frames.removeIf(seen -> seen.frame().id() == bus.responseId);
        assertThat(whyNoRun()).contains("id 714", "no answers");
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(ints = {1, 2, 3})
    void signalsThatLookLikeDiagnosticsAreNoRun(int seed) {
        Random random = new Random(seed);
        for (int i = 0; i < 60_000; i++) {
            byte[] data = new byte[8];
            random.nextBytes(data);
            // A small first byte and a checksum make every frame a single frame of some service.
            data[0] = (byte) (i % 4 == 0 ? data[0] : 1 + random.nextInt(7));
            data[2] = i % 2 == 0 ? data[2] : 1;
            bus.frames.add(
                    new SyntheticBus.Stamped(i * MS / 2, "can0", new CanFrame(0x200 + i % 8, false, false, data)));
        }
        assertThat(whyNoRun()).startsWith("No programming run was found.");
    }
}
