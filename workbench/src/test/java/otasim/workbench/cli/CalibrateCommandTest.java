package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.sample.SampleFirmware;
import otasim.sim.recording.Phase;
import otasim.sim.recording.SyntheticBus;
import tools.jackson.databind.JsonNode;

class CalibrateCommandTest {
    private static final int IMAGE_BYTES = 4_000;

    private final SyntheticBus bus = new SyntheticBus();

    @TempDir
    private Path folder;

    private Path recording;
    private Path out;

    @BeforeEach
    void record() throws IOException {
        bus.stMinMillis = 1;
        bus.frameGapNanos = 1_200_000;
        bus.run(SyntheticBus.image(IMAGE_BYTES));
        recording = Files.writeString(folder.resolve("Bob's #1: <b> (2).log"), bus.log());
        out = folder.resolve("door ecu").resolve("it's new");
    }

    @Test
    void theJsonHasEachPhaseMeasuredAndPredicted() {
        JsonNode result =
                Cli.succeed("calibrate", recording, "-o", out, "--json").json();

        assertThat(result.get("bytes").asInt()).isEqualTo(IMAGE_BYTES);
        Map.of(
                        "preamble", bus.nanos(Phase.PREAMBLE),
                        "erase", bus.nanos(Phase.ERASE),
                        "transfer", bus.nanos(Phase.TRANSFER),
                        "finish", bus.nanos(Phase.FINISH),
                        "total", bus.borders[4] - bus.borders[0])
                .forEach((key, nanos) -> {
                    assertThat(result.get("measured_s").get(key).asDouble())
                            .as(key)
                            .isCloseTo(nanos / 1e9, within(1e-6));
                    assertThat(result.get("predicted_s").get(key).asDouble())
                            .as(key)
                            .isCloseTo(nanos / 1e9, within(0.005));
                });
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder("ecu.yaml", "link.yaml", "sequence.yaml", "image.srec");
    }

    @Test
    void theReportHasAChartAndKeepsTheNameAsText() throws IOException {
        Path page = out.resolve("fit.html");

        Cli result = Cli.succeed("calibrate", recording, "-o", out, "--report", page);

        assertThat(result.out())
                .containsPattern("transfer +[\\d.]+ s +[\\d.]+ s")
                .doesNotContain("-0.0 %");
        assertThat(Files.readString(page))
                .contains("<svg", "&lt;b&gt; (2).log", "What the recording cannot tell")
                .doesNotContain("<b> (2)");
    }

    @Test
    void theSuggestedCommandSaysWhatEachChangeWouldSave() throws IOException {
        List<byte[]> releases = SampleFirmware.releases(1, 6_000);
        Map<String, Path> images = Map.of(
                "OLD", Files.write(folder.resolve("old.bin"), releases.get(0)),
                "NEW", Files.write(folder.resolve("new.bin"), releases.get(1)));
        String next = Cli.succeed("calibrate", recording, "-o", out).err().replaceFirst("(?s).*next: otasim ", "");

        Cli estimate = Cli.succeed(Cli.words(next).stream()
                .map(word -> images.containsKey(word) ? images.get(word) : word)
                .toArray());

        assertThat(estimate.out().replaceFirst("(?s).*What would shorten a full reflash", ""))
                .contains("a delta", "chunks of", "no STmin", "CAN FD", "a tool with no gaps");
    }

    @Test
    void aSecondCalibrationReplacesItsOwnFilesOnly() throws IOException {
        Files.createDirectories(out);
        Files.writeString(out.resolve("link.yaml"), "stale");
        Files.writeString(out.resolve("mine.yaml"), "mine");

        Cli.succeed("calibrate", recording, "-o", out, "--bit-rate", "500k");

        assertThat(Files.readString(out.resolve("link.yaml"))).contains("bit_rate: 500000\n");
        assertThat(out.resolve("mine.yaml")).hasContent("mine");
    }

    @Test
    void aBaseInAFileIsExtendedAndNeverOverwritten() throws IOException {
        Path base = Files.writeString(folder.resolve("part's (v2).yaml"), "extends: rh850-f1l\n");

        Cli.succeed("calibrate", recording, "-o", out, "--ecu", base);

        String written = Files.readString(out.resolve("ecu.yaml"));
        assertThat(written).contains("part''s (v2).yaml");
        assertThat(Cli.run("calibrate", recording, "-o", out, "--ecu", out.resolve("ecu.yaml"))
                        .refusal())
                .contains("ecu.yaml");
        assertThat(out.resolve("ecu.yaml")).hasContent(written);
    }

    @Test
    void aRateThatIsTooLowIsCalledAPoorFit() {
        assertThat(Cli.succeed("calibrate", recording, "-o", out, "--bit-rate", "20k")
                        .out())
                .contains("The fit is poor", "--bit-rate");
    }

    @Test
    void aMissingRunWritesNothing() {
        assertThat(Cli.run("calibrate", recording, "-o", out, "--run", 2).refusal())
                .contains("from 1 to 1");
        assertThat(out).doesNotExist();
    }
}
