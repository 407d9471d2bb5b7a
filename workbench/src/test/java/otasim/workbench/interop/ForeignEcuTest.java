package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.file.UserFiles;
import otasim.delta.image.Segment;
import otasim.delta.image.write.ImageWriter;
import otasim.delta.sample.SampleFirmware;
import otasim.workbench.cli.Cli;
import tools.jackson.databind.JsonNode;

/** otasim programs an ECU that is written in Python, knows none of its identifiers and has a key of its own. */
@Tag("long")
class ForeignEcuTest {
    private static final Path SCRIPT =
            Path.of("src", "test", "python", "foreign_ecu.py").toAbsolutePath();
    private static final String KEY_COMMAND = Tool.PYTHON + " '" + SCRIPT + "' key";
    private static final List<byte[]> RELEASES = SampleFirmware.releases(1, 9_000);
    private static final long START = 0x0800_4000;

    @TempDir
    private Path folder;

    private Child ecu;
    private String can;

    @BeforeEach
    void startEcu() throws Exception {
        ecu = Tool.start(folder, Tool.PYTHON, SCRIPT, folder);
        can = ecu.awaitLog("Listening on (\\S+)\\n");
    }

    @AfterEach
    void stopEcu() {
        if (ecu != null) {
            ecu.close();
        }
    }

    @Test
    void flashRunsTheUsualSequence() throws Exception {
        Path trace = folder.resolve("flash.log");
        Path driver = hex("driver", 0x2000_1000, new byte[1_500]);

        JsonNode result = flash(
                        hex("v1", START, RELEASES.get(0)),
                        "--key-command",
                        KEY_COMMAND,
                        "--driver",
                        driver,
                        "--trace",
                        trace)
                .json();

        assertThat(result.get("outcome").asString()).as("%s", result).isEqualTo("updated");
        assertRuns(0);
        assertThat(result.get("steps").findValuesAsString("name"))
                .containsSubsequence("unlock", "flash driver", "erase", "download", "reset", "clear faults");
        assertThat(result.get("skipped").values())
                .extracting(JsonNode::asString)
                .containsExactly("identification (22 F1 91)", "identification (22 F1 89)");
        assertThat(ecu.log())
                .contains("functional 1083", "functional 8582", "functional 288301")
                .doesNotContain("22fd");
        assertThat(Files.readString(trace)).contains("7B0#3008F5", "7B0#037F3678", "7B0#037F3178");
    }

    @Test
    void aWrongKeyIsSentOnceAndShownWithItsStep() throws Exception {
        Cli result = flash(hex("v1", START, RELEASES.get(0)), "--key-command", "/bin/echo 01");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.json().get("reason").asString())
                .contains("invalid key (0x35)", "Step 'unlock'", "sent 27 02 ...", "got 7F 27 35");
        assertThat(ecu.log()).containsOnlyOnce("physical 2702");
    }

    @Test
    void anImageOutsideItsFlashIsRefusedWithTheBytesOfTheErase() throws Exception {
        Cli result = flash(hex("v1", 0x1000, new byte[16]), "--key-command", KEY_COMMAND);

        assertThat(result.json().get("reason").asString())
                .contains(
                        "request out of range",
                        "Step 'erase': sent 31 01 FF 00 44 00 00 10 00 00 00 00 10, got 7F 31 31");
    }

    @Test
    void aCampaignSendsItWholeImagesEvenOfADelta() throws Exception {
        try (Child gateway = gateway("iso14229")) {
            String http = gateway.awaitLog("Listening on http://([\\d.:]+)");

            assertThat(push(http, 1, "tuned").json().get("reason").asString()).isEqualTo("no_image_held");
            assertThat(push(http, 1, "full").status()).isZero();
            assertRuns(1);
            assertThat(push(http, 2, "tuned").status()).isZero();
            assertRuns(2);
            gateway.stop();
        }
    }

    @Test
    void aCampaignEndsIfTheEcuIsThereButNeverAnswersAStep() throws Exception {
        Files.writeString(
                folder.resolve("ignored.yaml"),
                "steps: [send: 22 F1 90, {send: 22 12 34, functional: true}, download: 34 00 44 <address> <size>]");
        try (Child gateway = gateway("ignored.yaml", "--p2", "100ms")) {
            assertThat(push(gateway.awaitLog("Listening on http://([\\d.:]+)"), 1, "full")
                            .out())
                    .contains("update_failed", "sent 22 12 34");
            gateway.stop();
        }
    }

    private Child gateway(String sequence, Object... options) throws Exception {
        Files.writeString(folder.resolve("car.yaml"), """
                link: isotp-500k
                ecus:
                - {id: door, ecu: stm32f4, request_id: 0x730, response_id: 0x7B0, sequence: %s, key_command: "%s"}
                """.formatted(sequence, KEY_COMMAND));
        Cli.succeed("keygen", "-o", folder.resolve("key"));
        Stream<Object> usual = Stream.of(
                "gateway",
                "--state",
                folder.resolve("gateway"),
                "--trust",
                folder.resolve("key.pub"),
                "--vehicle",
                folder.resolve("car.yaml"),
                "--can",
                can,
                "--http",
                "127.0.0.1:0");
        return Child.otasim(folder, Stream.concat(usual, Stream.of(options)).toArray());
    }

    private Cli push(String http, int release, String method) {
        Path file = folder.resolve(method + release + ".ota");
        Cli.succeed(
                "pack",
                hex("old", START, RELEASES.get(release - 1)),
                hex("new", START, RELEASES.get(release)),
                "--ecu",
                "stm32f4",
                "--method",
                method,
                "--target",
                "door",
                "--release",
                release,
                "--key",
                folder.resolve("key"),
                "-o",
                file);
        return Cli.run("push", file, "--to", http, "--wait", "--json");
    }

    private Cli flash(Path image, Object... options) {
        return Cli.run(Stream.concat(
                        Stream.of(
                                "flash",
                                image,
                                "--can",
                                can,
                                "--sequence",
                                "iso14229",
                                "--request-id",
                                "0x730",
                                "--response-id",
                                "0x7B0",
                                "--json"),
                        Stream.of(options))
                .toArray());
    }

    private Path hex(String name, long address, byte[] bytes) {
        Path file = folder.resolve(name + ".hex");
        UserFiles.write(file, ImageWriter.bytesFor(file, List.of(new Segment(address, bytes)), 0xFF));
        return file;
    }

    private void assertRuns(int release) {
        assertThat(folder.resolve("image.txt"))
                .hasContent("08004000 " + HexFormat.of().formatHex(RELEASES.get(release)));
    }
}
