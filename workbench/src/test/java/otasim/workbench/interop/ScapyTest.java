package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.sample.SampleFirmware;
import otasim.workbench.cli.Cli;

/** The documented scapy client flashes real processes, by the whole sequence of a car maker's tool. */
@Tag("long")
class ScapyTest {
    private static final List<String> MODULES = List.of("scapy", "can", "serial");
    private static final List<byte[]> RELEASES = SampleFirmware.releases(1, 66_000);

    @TempDir
    private Path folder;

    private Path oldFile;
    private Path newFile;

    @BeforeEach
    void writeImages() throws IOException {
        oldFile = Files.write(folder.resolve("old.bin"), RELEASES.get(1));
        newFile = Files.write(folder.resolve("new.bin"), RELEASES.get(2));
        assertThat(Files.size(newFile)).isGreaterThan(256 * 256);
    }

    @Test
    void flashesMoreThan255BlocksOverSlcan() throws Exception {
        Path trace = folder.resolve("ecu.log");
        // scapy takes milliseconds for each frame, so the blocks are small here. The other tests use whole ones.
        Path link = Files.writeString(folder.resolve("link.yaml"), "extends: can-50k\nchunk_size: 32\n");
        Files.write(newFile, Arrays.copyOf(RELEASES.get(2), 260 * 32));
        try (Child ecu = startEcu("--listen", "127.0.0.1:0", "--trace", trace, "--link", link)) {
            flash("slcan", "socket://" + ecu.awaitLog("Listening on tcp://(\\S+)"), newFile);
            stopAndCompare(ecu);
        }
        assertThat(Files.readString(trace)).contains("7DF#021083", "7E8#0276FF", "7E8#027600");
    }

    @Test
    void sendsAPatchThroughAPty() throws Exception {
        Path patch = folder.resolve("new.patch");
        Cli.succeed("diff", oldFile, newFile, "--ecu", "aurix-tc3xx", "--method", "wide-block", "-o", patch);
        try (Child socat = Tool.ptyPair(folder, folder.resolve("a"), folder.resolve("b"));
                Child ecu = startEcu("--serial", folder.resolve("a"), "--ecu", "aurix-tc3xx")) {
            ecu.awaitLog("(Connected)");
            flash("slcan", folder.resolve("b"), patch, "--patch", "--address", "0xA0000000");
            stopAndCompare(ecu);
            assertThat(socat.log()).doesNotContain(" E ");
        }
    }

    @Test
    void flashesMoreThan255BlocksThroughTheGatewayOverDoip() throws Exception {
        Cli.succeed("keygen", "-o", folder.resolve("key"));
        try (Child ecu = startEcu("--listen", "127.0.0.1:0");
                Child gateway = Child.otasim(
                        folder,
                        "gateway",
                        "--state",
                        folder.resolve("gateway"),
                        "--trust",
                        folder.resolve("key.pub"),
                        "--can",
                        ecu.awaitLog("Listening on (\\S+)"),
                        "--http",
                        "127.0.0.1:0",
                        "--doip",
                        "127.0.0.1:0",
                        "--speed",
                        "max")) {
            gateway.awaitLog("(Listening) on http");
            ecu.awaitLog("(Connected)");
            flash("doip", gateway.awaitLog("DoIP on tcp://([\\d.:]+)"), newFile);
            gateway.stop();
            stopAndCompare(ecu);
        }
    }

    @Test
    void flashesAnEcuProcessOverDoip() throws Exception {
        Files.write(newFile, Arrays.copyOf(RELEASES.get(2), 4_000));
        try (Child ecu = startEcu("--doip", "127.0.0.1:0")) {
            flash("doip", ecu.awaitLog("DoIP on tcp://([\\d.:]+)"), newFile);
            stopAndCompare(ecu);
        }
    }

    private Child startEcu(Object... options) throws IOException {
        return Child.otasim(
                folder,
                Stream.concat(
                                Stream.of(
                                        "ecu",
                                        "--id",
                                        "body",
                                        "--state",
                                        folder.resolve("ecu"),
                                        "--image",
                                        oldFile,
                                        "--speed",
                                        "max"),
                                Stream.of(options))
                        .toArray());
    }

    private void flash(Object... arguments) throws Exception {
        assertThat(Tool.example(folder, "flash.py", MODULES, arguments))
                .last()
                .asString()
                .endsWith("as scapy1; 0 faults are stored.");
    }

    private void stopAndCompare(Child ecu) throws Exception {
        ecu.stop();
        Cli.succeed("dump", "--state", folder.resolve("ecu"), "-o", folder.resolve("dump.bin"));
        assertThat(folder.resolve("dump.bin")).hasSameBinaryContentAs(newFile);
    }
}
