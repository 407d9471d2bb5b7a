package otasim.sim.recording.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.delta.InvalidInputException;
import otasim.link.can.CanFrame;
import otasim.sim.recording.Phase;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.recording.search.RunSearch;
import otasim.sim.result.Json;
import otasim.sim.result.RecordingResult;

/** One target for each reader. Each goes on to search the file, so what follows the reader is fuzzed too. */
class RecordingFuzzTest {
    private static Stream<byte[]> text(String... samples) {
        return Arrays.stream(samples).map(sample -> sample.getBytes(StandardCharsets.UTF_8));
    }

    static Stream<byte[]> candumpSeeds() {
        return text(
                TextFormatsTest.CANDUMP,
                " (000.500000)  can0  RX B -  7E0  [02]  41 42\n",
                " (1970-01-01 00:01:01.5)  can0  7E0   [1]  41\n");
    }

    static Stream<byte[]> ascSeeds() {
        return text(TextFormatsTest.ASC);
    }

    static Stream<byte[]> trcSeeds() {
        return text(TextFormatsTest.TRC, ";######\n 1) 1500 07E0 2 3E 00\n");
    }

    static Stream<byte[]> savvyCanSeeds() {
        return text(TextFormatsTest.SAVVYCAN);
    }

    static Stream<byte[]> blfSeeds() {
        return Stream.of(BinaryFormatsTest.blf(), Captures.gzip(BinaryFormatsTest.blf()));
    }

    static Stream<byte[]> pcapSeeds() {
        return Stream.of(
                BinaryFormatsTest.socketCan(),
                BinaryFormatsTest.pcapng(ByteOrder.LITTLE_ENDIAN),
                DoipCaptureTest.run());
    }

    /** Each frame is 10 bytes: its route, its pause and its data. */
    static Stream<byte[]> frameSeeds() {
        SyntheticBus bus = new SyntheticBus();
        bus.blockLength = 18;
        return Stream.of(Captures.join(bus.run(SyntheticBus.image(40)).frames.stream()
                .map(seen -> Captures.join(
                        new byte[] {(byte) seen.frame().id(), 3}, seen.frame().data()))
                .toArray(byte[][]::new)));
    }

    @MethodSource("candumpSeeds")
    @FuzzTest
    void candump(byte[] input) {
        search(input);
    }

    @MethodSource("ascSeeds")
    @FuzzTest
    void asc(byte[] input) {
        search(input);
    }

    @MethodSource("trcSeeds")
    @FuzzTest
    void trc(byte[] input) {
        search(input);
    }

    @MethodSource("savvyCanSeeds")
    @FuzzTest
    void savvyCan(byte[] input) {
        search(input);
    }

    @MethodSource("blfSeeds")
    @FuzzTest
    void blf(byte[] input) {
        search(input);
    }

    @MethodSource("pcapSeeds")
    @FuzzTest
    void pcap(byte[] input) {
        search(input);
    }

    @MethodSource("frameSeeds")
    @FuzzTest
    void frames(byte[] input) {
        List<SyntheticBus.Stamped> frames = new ArrayList<>();
        long nanos = 0;
        for (int at = 0; at + 10 <= input.length; at += 10) {
            nanos += 1_000L * input[at + 1] * input[at + 1] * input[at + 1] * input[at + 1];
            frames.add(new SyntheticBus.Stamped(
                    nanos,
                    "can0",
                    new CanFrame(
                            0x700 | (input[at] & 0xFF), false, false, Arrays.copyOfRange(input, at + 2, at + 10))));
        }
        search(SyntheticBus.log(frames).getBytes(StandardCharsets.UTF_8));
    }

    /** Any bytes give runs whose figures add up, or a message that names the file. */
    private static void search(byte[] input) {
        try {
            RecordingFile.recognize("x", input).map(RunSearch::in).ifPresent(recording -> {
                assertThat(Json.of(RecordingResult.of(recording))).contains("\"runs\"");
                for (ProgrammingRun run : recording.runs()) {
                    assertThat(run.phases().spans()).allMatch(span -> span.endNanos() >= span.startNanos());
                    assertThat(Arrays.stream(Phase.values())
                                    .mapToLong(run.phases()::nanos)
                                    .sum())
                            .isEqualTo(run.phases().totalNanos());
                    assertThat(run.downloads())
                            .allMatch(
                                    download -> download.lostBytes() >= 0 && download.lostBytes() <= download.bytes());
                }
            });
        } catch (InvalidInputException e) {
            assertThat(e).hasMessageStartingWith("x: ");
        }
    }
}
