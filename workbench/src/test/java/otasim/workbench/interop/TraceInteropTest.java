package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.sample.SampleFirmware;
import otasim.workbench.cli.Cli;
import tools.jackson.databind.JsonNode;

/** Outside tools read the trace of a whole simulated update. */
@Tag("long")
class TraceInteropTest {
    private static final Pattern CANDUMP_LINE = Pattern.compile("\\([\\d.]+\\) can0 (7E[08])#(#1)?(\\p{XDigit}*)");

    @TempDir
    private static Path folder;

    @BeforeAll
    static void writeImages() throws IOException {
        List<byte[]> releases = SampleFirmware.releases(1, 40_000);
        Files.write(folder.resolve("old.bin"), releases.get(1));
        Files.write(folder.resolve("new.bin"), releases.get(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"isotp-500k", "canfd-2m"})
    void tsharkSeesIsoTpAndUdsWithNothingMalformed(String link) throws Exception {
        Path trace = folder.resolve(link + ".pcap");
        JsonNode report = simulate(link, trace);

        List<String> frames = Tool.run(
                folder,
                "tshark",
                "-n",
                "-r",
                trace,
                "-d",
                "can.subdissector,iso15765",
                "-d",
                "iso15765.subdissector,uds",
                "-T",
                "fields",
                "-E",
                "separator=;",
                "-e",
                "frame.protocols",
                "-e",
                "uds.reply",
                "-e",
                "uds.sid",
                "-e",
                "_ws.expert.message",
                "-e",
                "_ws.malformed");

        assertThat(frames)
                .hasSize(frames(report, "request") + frames(report, "response"))
                .allSatisfy(frame -> assertThat(frame)
                        .contains("iso15765")
                        .doesNotContain("malformed")
                        .endsWith(";;"));
        // tshark shows a service's id without the bit that marks a response.
        List<Integer> requests = frames.stream()
                .map(frame -> frame.split(";", -1))
                .filter(fields -> !fields[1].isEmpty() && Integer.decode(fields[1]) == 0)
                .map(fields -> Integer.decode(fields[2]))
                .toList();
        assertThat(requests)
                .containsSubsequence(0x22, 0x10, 0x85, 0x28, 0x10, 0x27, 0x27, 0x34, 0x36, 0x37, 0x31, 0x11, 0x22);
        assertThat(Collections.frequency(requests, 0x36))
                .isEqualTo((report.get("patch_bytes").asInt() + 255) / 256);
    }

    @ParameterizedTest
    @CsvSource({"can-50k, log", "isotp-500k, asc", "canfd-2m, log", "canfd-2m, asc"})
    void pythonCanReadsEveryFrame(String link, String extension) throws Exception {
        Path trace = folder.resolve(link + "." + extension);
        JsonNode report = simulate(link, trace);

        assertThat(Tool.example(folder, "count_frames.py", List.of("can"), trace))
                .containsExactly("7E0 " + frames(report, "request"), "7E8 " + frames(report, "response"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"can-50k", "canfd-2m"})
    void canUtilsFindTheSameFramesInBothLogs(String link) throws Exception {
        Path log = folder.resolve("utils.log");
        Path asc = folder.resolve("utils.asc");
        Path converted = folder.resolve("converted.asc");
        simulate(link, log);
        simulate(link, asc);
        List<String> frames = framesOf(Files.readAllLines(log));

        Tool.run(folder, "log2asc", "-I", log, "-O", converted, "can0");

        assertThat(framesOf(Tool.run(folder, "asc2log", "-I", converted)))
                .isEqualTo(frames)
                .isNotEmpty();
        assertThat(framesOf(Tool.run(folder, "asc2log", "-I", asc))).isEqualTo(frames);
    }

    @ParameterizedTest
    @CsvSource({"can-50k, 50000, false", "isotp-500k, 500000, true", "canfd-2m, 500000, true"})
    void theBusTimeFollowsFromTheTrace(String link, int bitRate, boolean stuffed) throws IOException {
        Path trace = folder.resolve("timed.log");
        JsonNode times = simulate(link, trace).get("time_s");

        Map<String, Double> secondsById = new HashMap<>();
        for (String line : Files.readAllLines(trace)) {
            Matcher frame = CANDUMP_LINE.matcher(line);
            assertThat(frame.matches()).as(line).isTrue();
            int id = Integer.parseInt(frame.group(1), 16);
            byte[] data = HexFormat.of().parseHex(frame.group(3));
            double seconds = frame.group(2) == null
                    ? (double) WireBits.classic(id, data, stuffed) / bitRate
                    : WireBits.fdSeconds(id, data, bitRate, 2_000_000);
            secondsById.merge(frame.group(1), seconds, Double::sum);
        }

        assertThat(secondsById.get("7E0")).isCloseTo(times.get("request").asDouble(), within(1e-9));
        assertThat(secondsById.get("7E8")).isCloseTo(times.get("response").asDouble(), within(1e-9));
    }

    @Test
    void anUnknownExtensionIsRefusedBeforeAnyWork() {
        assertThat(Cli.run("simulate", "absent", "absent", "--trace", "can.txt").refusal())
                .contains("--trace", ".pcap");
    }

    private static JsonNode simulate(String link, Path trace) {
        return Cli.succeed(
                        "simulate",
                        folder.resolve("old.bin"),
                        folder.resolve("new.bin"),
                        "--method",
                        "block",
                        "--link",
                        link,
                        "--trace",
                        trace,
                        "--json")
                .json();
    }

    private static int frames(JsonNode report, String direction) {
        return report.get("frames").get(direction).asInt();
    }

    private static List<String> framesOf(List<String> candumpLines) {
        return candumpLines.stream().map(line -> line.split(" ", -1)[2]).toList();
    }
}
