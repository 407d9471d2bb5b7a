package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.sim.chip.ChipFile;
import otasim.sim.chip.ChipFiles;
import tools.jackson.databind.JsonNode;

class ProfileCommandTest {
    @TempDir
    private Path folder;

    private Path family() throws IOException {
        return Files.writeString(folder.resolve("Demo.yaml"), ChipFiles.FAMILY);
    }

    @Test
    void aWrittenProfileIsThePrintedOneAndSurvivesASweep() throws IOException {
        Path profile = folder.resolve("door.yaml");
        Cli written = Cli.succeed("profile", family(), "--chip", "demo32b64", "-o", profile);

        assertThat(written.out()).contains("DEMO32B64: 59,392 bytes in 29 blocks", "journal in code flash");
        assertThat(profile)
                .hasContent(
                        Cli.succeed("profile", family(), "--chip", "demo32b64").out());
        Cli.succeed("sample", folder, "--size", "1KiB");
        Cli.succeed("sweep", folder.resolve("v2.bin"), folder.resolve("v3.bin"), "--ecu", profile);
    }

    @Test
    void aFlashAlgorithmNeedsNoChipAndTakesOneAsItsName() throws IOException {
        Path algorithm = Files.write(folder.resolve("Demo.FLM"), ChipFiles.flm());
        JsonNode result = Cli.succeed("profile", algorithm, "--json").json();

        assertThat(result.get("chip").asString()).isEqualTo("Demo");
        assertThat(result.get("application_bytes").asInt()).isEqualTo(640 << 10);
        assertThat(result.get("journal").asString()).isEqualTo("code_flash");
        assertThat(result.get("profile").asString()).contains("hardware: 'demo'");
        assertThat(Cli.succeed("profile", algorithm, "--chip", "Door ECU").out())
                .contains("hardware: 'door-ecu'");
        assertThat(Cli.run("profile", algorithm, "--chip", " ").refusal()).contains("--chip is empty");
    }

    @Test
    void severalChipsAreListed() throws IOException {
        assertThat(Cli.succeed("profile", family()).out().lines()).containsExactly("DEMO32A512", "DEMO32B64");
        assertThat(Cli.succeed("profile", family(), "--json").json().get("chips"))
                .hasSize(2);
    }

    @Test
    void aRefusalWritesNothing() throws IOException {
        Path profile = folder.resolve("door.yaml");

        assertThat(Cli.run("profile", family(), "-o", profile).refusal())
                .contains("Choose one with --chip: DEMO32A512, DEMO32B64");
        assertThat(Cli.run("profile", family(), "--chip", "DEMO32A51", "-o", profile)
                        .refusal())
                .contains("Did you mean DEMO32A512");
        assertThat(profile).doesNotExist();
        assertThat(Cli.run("profile", family(), "--chip", "DEMO32B64", "-o", family())
                        .refusal())
                .contains("also an input");
    }

    @Test
    void anEditedProfileIsNotReplaced() throws IOException {
        Path profile = Files.createFile(folder.resolve("door.yaml"));
        Object[] command = {"profile", family(), "--chip", "DEMO32B64", "-o", profile};
        Cli.succeed(command);
        Cli.succeed(command);
        String edited = Files.readString(profile).replace("80MHz (guess)", "48MHz");
        Files.writeString(profile, edited);

        assertThat(Cli.run(command).refusal()).contains("exists already");
        assertThat(profile).hasContent(edited);
    }

    @Test
    void aFileBeyondTheLimitIsRefused() throws IOException {
        Path huge = Files.write(folder.resolve("huge.yaml"), new byte[ChipFile.MAX_FILE_BYTES + 1]);

        assertThat(Cli.run("profile", huge).refusal()).contains("larger than the limit of 8,388,608 bytes");
    }
}
