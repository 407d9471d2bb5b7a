package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Phase;
import otasim.sim.recording.Recording;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.recording.search.RunSearch;

/** Outside tools write one run in their formats, and each file must give the same run. */
@Tag("long")
class RecordingInteropTest {
    private static final byte[] IMAGE = SyntheticBus.image(30_000);
    private static final String CONVERT = """
            import can, sys
            with can.Logger(sys.argv[2]) as out:
                for message in can.LogReader(sys.argv[1]):
                    out.on_message_received(message)
            """;

    @TempDir
    private Path folder;

    private final SyntheticBus bus = new SyntheticBus();

    private Path log(boolean fd) throws IOException {
        bus.fd = fd;
        bus.requestId = fd ? 0x18DA10F1 : 0x714;
        bus.responseId = fd ? 0x18DAF110 : 0x77E;
        bus.functionalId = fd ? 0x18DB33F1 : 0x7DF;
        bus.pause(1_600_000_000_000L * SyntheticBus.MS).run(IMAGE);
        return Files.writeString(folder.resolve("ours.log"), bus.log());
    }

    private void check(Path file, String format) {
        Recording recording = RunSearch.in(file);
        assertThat(recording.format()).isEqualTo(format);
        assertThat(recording.findings()).isEmpty();
        assertThat(recording.channels()).extracting(Recording.Channel::frames).containsExactly((long)
                bus.frames.size());
        assertThat(recording.runs()).singleElement().satisfies(run -> {
            assertThat(run.image().get(0).content((byte) 0)).isEqualTo(IMAGE);
            assertThat(((Connection.Can) run.connection()).tester().fd()).isEqualTo(bus.fd);
            for (Phase phase : Phase.values()) {
                assertThat(run.phases().nanos(phase)).isCloseTo(bus.nanos(phase), within(2_000L));
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "log, false, candump",
        "log.gz, true, candump",
        "asc, false, Vector ASC",
        "asc.gz, true, Vector ASC",
        "blf, false, Vector BLF",
        "blf, true, Vector BLF",
        "trc, false, PEAK TRC"
    })
    void pythonCan(String extension, boolean fd, String format) throws Exception {
        Path file = folder.resolve("theirs." + extension);
        Tool.python(folder, List.of("can"), "-c", CONVERT, log(fd), file);
        check(file, format);
    }

    @ParameterizedTest
    @CsvSource({"pcapng, false, pcapng", "pcapng, true, pcapng", "nsecpcap, true, pcap"})
    void wireshark(String type, boolean fd, String format) throws Exception {
        Path file = folder.resolve("theirs");
        Tool.run(folder, "tshark", "-n", "-r", log(fd), "-F", type, "-w", file);
        check(file, format);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void canUtils(boolean fd) throws Exception {
        Path file = folder.resolve("theirs.asc");
        Tool.run(folder, "log2asc", "-I", log(fd), "-O", file, "can0");
        check(file, "Vector ASC");

        List<String> screen = Tool.run(folder, "sh", "-c", "log2long < \"$0\"", folder.resolve("ours.log"));
        check(Files.write(folder.resolve("screen.txt"), screen), "candump");
    }
}
