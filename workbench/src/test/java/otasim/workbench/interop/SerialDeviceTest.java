package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.workbench.cli.Cli;

/** Processes that cannot use their serial device say so and end, instead of listening in vain. */
@Tag("long")
class SerialDeviceTest {
    @TempDir
    private Path folder;

    private Object[] command(String name, String state, Path device) throws IOException {
        if (name.equals("ecu")) {
            return new Object[] {"ecu", "--id", "body", "--state", folder.resolve(state), "--serial", device};
        }
        if (name.equals("flash")) {
            return new Object[] {
                "flash", Files.write(folder.resolve("new.bin"), new byte[] {1, 2, 3}), "--can", "serial:" + device
            };
        }
        Cli.succeed("keygen", "-o", folder.resolve("key"));
        return new Object[] {
            "gateway",
            "--state",
            folder.resolve(state),
            "--trust",
            folder.resolve("key.pub"),
            "--http",
            "127.0.0.1:0",
            "--can",
            "serial:" + device
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"ecu", "gateway", "flash"})
    void aMissingLibraryIsNamed(String name) throws Exception {
        String withoutJssc = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.contains("jssc"))
                .collect(Collectors.joining(File.pathSeparator));
        try (Child child = Child.otasimFrom(withoutJssc, folder, command(name, "state", folder.resolve("pty")))) {
            assertRefused(child, "lib/jssc.jar");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ecu", "gateway"})
    void aSecondProcessIsRefusedUntilTheFirstIsKilled(String name) throws Exception {
        Path device = folder.resolve("a");
        Object[] second = command(name, "second", device);
        try (Child socat = Tool.ptyPair(folder, device, folder.resolve("b"))) {
            try (Child first = Child.otasim(folder, command("ecu", "first", device))) {
                first.awaitLog("(Connected)");
                try (Child refused = Child.otasim(folder, second)) {
                    assertRefused(refused, "another otasim has the device open");
                }
            }
            try (Child successor = Child.otasim(folder, second)) {
                successor.awaitLog("(Connected|: connected to)");
            }
            assertThat(socat.log()).doesNotContain(" E ");
        }
    }

    private static void assertRefused(Child child, String cause) throws Exception {
        assertThat(child.awaitExit()).isEqualTo(2);
        assertThat(child.log()).contains(cause).doesNotContain("Listening", "\tat ");
    }
}
