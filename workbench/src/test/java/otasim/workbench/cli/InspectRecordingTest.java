package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.recording.format.Captures;
import tools.jackson.databind.JsonNode;

class InspectRecordingTest {
    @TempDir
    private Path folder;

    private final SyntheticBus bus = new SyntheticBus();

    private Path log() throws IOException {
        return Files.write(folder.resolve("flash.bin"), Captures.gzip(bus.log().getBytes(StandardCharsets.UTF_8)));
    }

    @Test
    void aRunIsShownWithItsLinkAndPhasesAndNoSecret() throws IOException {
        bus.blockSize = 8;
        bus.run(SyntheticBus.image(4_096));

        String text = Cli.succeed("inspect", log()).out();
        Cli json = Cli.succeed("inspect", log(), "--json");

        assertThat(text)
                .contains(
                        "Recording, candump:",
                        "1 programming run",
                        "programs 4,096 bytes",
                        "request 714, response 77E, functional 7DF",
                        "500,000 bit/s, inferred",
                        "padding AA, BS 8, STmin 0 us",
                        "258 used, 258 granted")
                .containsPattern("erase +0x00008000 +4,096");
        JsonNode run = json.json().at("/runs/0");
        assertThat(json.json().get("kind").asString()).isEqualTo("recording");
        assertThat(run.get("bytes").asInt()).isEqualTo(4_096);
        assertThat(run.at("/can/request_id").asInt()).isEqualTo(0x714);
        assertThat(run.at("/can/bit_rate_source").asString()).isEqualTo("inferred");
        assertThat(run.at("/can/st_min_s").asDouble()).isZero();
        assertThat(run.at("/downloads/0/role").asString()).isEqualTo("image");
        assertThat(run.at("/time_s/total").asDouble()).isEqualTo((bus.borders[4] - bus.borders[0]) / 1e9);
        assertThat(run.at("/time_s/erase").asDouble()).isEqualTo((bus.borders[2] - bus.borders[1]) / 1e9);
        assertThat((text + json.out()).replace(" ", ""))
                .doesNotContainIgnoringCase(SyntheticBus.SEED, SyntheticBus.KEY, SyntheticBus.VIN);
    }

    @Test
    void aDamagedLineIsNamedButNotQuoted() throws IOException {
        String log = bus.run(SyntheticBus.image(512)).log().replace(SyntheticBus.KEY, SyntheticBus.KEY + "Z");
        assertThat(Cli.succeed("inspect", Files.writeString(folder.resolve("a.log"), log))
                        .out())
                .contains("1 record could not be read", "Frames were lost", "programs 512 bytes")
                .doesNotContain(SyntheticBus.KEY);
    }

    @Test
    void noRunIsAnAnswerAndAnUnusableFileIsRefused() throws IOException {
        bus.preamble();
        assertThat(Cli.succeed("inspect", log()).out()).contains("No programming run was found.");
        assertThat(Cli.succeed("inspect", log(), "--json")
                        .json()
                        .at("/findings/0/kind")
                        .asString())
                .isEqualTo("no_run");
        assertThat(Cli.succeed("inspect", log(), "--raw").out()).startsWith("Image");
        assertThat(Cli.run("inspect", Files.writeString(folder.resolve("a.log"), "  can0  7E0   [2]  3E 00\n"))
                        .refusal())
                .contains("a.log", "no timestamps");
    }

    @ParameterizedTest
    @CsvSource({"isotp-500k, log", "isotp-500k, pcap", "canfd-2m, asc"})
    void theTraceOfASimulationGivesItsTimeAndItsBitRate(String link, String extension) throws IOException {
        Cli.succeed("sample", folder, "--size", "16KiB");
        Path trace = folder.resolve("trace." + extension);
        JsonNode simulated = Cli.succeed(
                        "simulate",
                        folder.resolve("v1.bin"),
                        folder.resolve("v2.bin"),
                        "--method",
                        "full",
                        "--link",
                        Files.writeString(
                                folder.resolve("link.yaml"), "extends: " + link + "\nwaits: {tester_frame_gap: 0}"),
                        "--trace",
                        trace,
                        "--json")
                .json();

        JsonNode runs = Cli.succeed("inspect", trace, "--json").json().get("runs");

        assertThat(runs).hasSize(1);
        assertThat(runs.at("/0/can/bit_rate").asInt()).isEqualTo(500_000);
        assertThat(runs.at("/0/time_s/total").asDouble())
                .isCloseTo(simulated.at("/time_s/total").asDouble(), withinPercentage(1));
    }
}
