package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.sample.SampleFirmware;
import otasim.workbench.cli.Cli;

/** A signed package goes from a gateway process into an ECU process. */
@Tag("long")
class LiveInstallTest {
    @TempDir
    private Path folder;

    @BeforeEach
    void pack() throws IOException {
        List<byte[]> releases = SampleFirmware.releases(1, 20_000);
        Files.write(at("old.bin"), releases.get(1));
        Files.write(at("new.bin"), releases.get(2));
        Cli.succeed("keygen", "-o", at("key"));
        Cli.succeed(
                "pack",
                at("old.bin"),
                at("new.bin"),
                "--target",
                "body",
                "--release",
                2,
                "--key",
                at("key"),
                "--method",
                "block",
                "-o",
                at("2.ota"));
    }

    @Test
    void overTcpWithTheEcuStartedFirst() throws Exception {
        try (Child ecu = startEcu("--listen", "127.0.0.1:0");
                Child gateway = startGateway(ecu.awaitLog("Listening on (\\S+)"))) {
            assertThat(Cli.run("dump", "--state", at("ecu"), "-o", at("dump.bin"))
                            .refusal())
                    .contains("another otasim process");
            install(gateway, ecu);
        }
    }

    @Test
    void overAPtyPairWithTheGatewayStartedFirst() throws Exception {
        Child socat = Tool.ptyPair(folder, at("a"), at("b"));
        try (socat;
                Child gateway = startGateway("serial:" + at("a"))) {
            gateway.awaitLog("(Listening) on");
            try (Child ecu = startEcu("--serial", at("b"))) {
                install(gateway, ecu);
            }
        }
    }

    private void install(Child gateway, Child ecu) throws Exception {
        Cli.succeed("push", at("2.ota"), "--to", gateway.awaitLog("Listening on (\\S+)"), "--wait");
        gateway.stop();
        ecu.stop();
        assertThat(ecu.log())
                .containsSubsequence(
                        "new rh850-f1l",
                        "accepted a patch",
                        "installed block",
                        "as whole",
                        "running its application",
                        "Stopped");
        Cli.succeed("dump", "--state", at("ecu"), "-o", at("dump.bin"));
        assertThat(at("dump.bin")).hasSameBinaryContentAs(at("new.bin"));
    }

    private Child startEcu(String way, Object where) throws IOException {
        return Child.otasim(
                folder,
                "ecu",
                "--id",
                "body",
                "--state",
                at("ecu"),
                "--image",
                at("old.bin"),
                way,
                where,
                "--speed",
                "max");
    }

    private Child startGateway(String can) throws IOException {
        return Child.otasim(
                folder,
                "gateway",
                "--state",
                at("gateway"),
                "--trust",
                at("key.pub"),
                "--can",
                can,
                "--http",
                "127.0.0.1:0",
                "--speed",
                "max");
    }

    private Path at(String name) {
        return folder.resolve(name);
    }
}
