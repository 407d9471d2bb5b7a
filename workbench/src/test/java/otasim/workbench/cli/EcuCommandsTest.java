package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.sample.SampleFirmware;

class EcuCommandsTest {
    private static final byte[] IMAGE = SampleFirmware.releases(1, 2_000).get(0);

    @TempDir
    private Path folder;

    private Path state;
    private Path image;
    private Path dump;

    @BeforeEach
    void writeImage() throws IOException {
        state = folder.resolve("state");
        image = Files.write(folder.resolve("old.bin"), IMAGE);
        dump = folder.resolve("dump.bin");
    }

    @Test
    void aStoredEcuKeepsItsProfileAndImage() throws Exception {
        startAndStop("--id", "body", "--image", image, "--ecu", "aurix-tc3xx");
        startAndStop("--id", "body", "--image", folder.resolve("gone.bin"));

        assertThat(Cli.succeed("dump", "--state", state, "-o", dump, "--json")
                        .json()
                        .get("ecu")
                        .asString())
                .isEqualTo("aurix-tc3xx");
        assertThat(dump).hasBinaryContent(IMAGE);
        assertThat(refusal("--id", "body", "--ecu", "s32k144")).contains("was made as aurix-tc3xx", "s32k144");
        assertThat(refusal("--id", "door")).contains("it holds body, not 'door'");
    }

    @Test
    void anEcuWithNoWholeImageGivesNoDump() throws Exception {
        startAndStop("--id", "body");

        Cli result = Cli.run("dump", "--state", state, "-o", dump);

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("body holds no whole image", "Send it a full image");
        assertThat(dump).doesNotExist();
        assertThat(Cli.run("dump", "--state", state, "-o", state.resolve("body.flash"))
                        .refusal())
                .contains("would be lost");
    }

    @Test
    void oneProcessHostsAVehicle() throws Exception {
        Files.write(folder.resolve("door.bin"), new byte[] {1, 2, 3});
        Path vehicle = Files.writeString(folder.resolve("car.yaml"), """
            link: can-50k
            ecus:
              - {id: body, ecu: rh850-f1l, old: old.bin, new: old.bin}
              - {id: door, ecu: stm32f4, old: door.bin, new: door.bin}
            """);
        startAndStop("--vehicle", vehicle);

        assertThat(Cli.run("dump", "--state", state, "-o", dump).refusal()).contains("body, door", "--id");
        Cli.succeed("dump", "--state", state, "--id", "door", "-o", dump);
        assertThat(dump).hasBinaryContent(new byte[] {1, 2, 3});
        assertThat(refusal("--vehicle", vehicle, "--bus", "rear")).contains("buses are main");
        assertThat(refusal("--vehicle", vehicle, "--image", image)).contains("Leave out --image");
    }

    @Test
    void mistakesAreNamedAndCreateNoEcu() {
        assertThat(refusal()).contains("--id");
        assertThat(refusal("--id", "body", "--serial", "pty")).contains("either --listen");
        assertThat(Cli.run("ecu", "--id", "body", "--state", state).refusal())
                .contains("--listen", "--serial", "--doip");
        assertThat(refusal("--id", "body", "--doip-announce", "127.0.0.1:9")).contains("Give --doip too");
        assertThat(refusal("--id", "body", "--doip", "127.0.0.1:0", "--doip-announce", "127.0.0.1:0"))
                .contains("port 0");
        assertThat(refusal("--id", "body", "--p2", "0ms")).contains("--p2");
        assertThat(refusal("--id", "body", "--tear", "soft")).contains("partial, random, weak, ecc");
        assertThat(refusal("--id", "body", "--image", folder.resolve("gone.bin")))
                .contains("gone.bin");
        assertThat(Cli.run("dump", "--state", state, "-o", dump).refusal()).contains("there is no ECU here");
    }

    @Test
    void aPortThatIsTakenIsNamed() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + taken.getLocalPort();
            assertThat(Cli.run("ecu", "--id", "body", "--state", state, "--listen", address)
                            .refusal())
                    .contains("cannot listen", address);
        }
    }

    private String refusal(Object... options) {
        return Cli.run(command(options)).refusal();
    }

    /** An interrupt stops the command, once it waits for its signal. */
    private void startAndStop(Object... options) throws Exception {
        FutureTask<Cli> run = new FutureTask<>(() -> Cli.succeed(command(options)));
        Thread thread = new Thread(run);
        thread.start();
        while (thread.isAlive()
                && Stream.of(thread.getStackTrace())
                        .noneMatch(frame -> frame.getClassName().equals(StopSignal.class.getName())
                                && frame.getMethodName().equals("await"))) {
            Thread.sleep(5);
        }
        thread.interrupt();
        run.get();
    }

    private Object[] command(Object... options) {
        return Stream.concat(Stream.of("ecu", "--state", state, "--listen", "127.0.0.1:0"), Stream.of(options))
                .toArray();
    }
}
