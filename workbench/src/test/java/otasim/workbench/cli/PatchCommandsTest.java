package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** diff, apply, compose and inspect, as a user runs them. */
class PatchCommandsTest {
    @TempDir
    private Path folder;

    @BeforeEach
    void writeSamples() {
        Cli.succeed("sample", folder, "--size", "20KiB");
    }

    @Test
    void applyUndoesDiff() {
        Cli.succeed("apply", release(1), diff(1, 2, "tuned"), "-o", output());

        assertThat(output()).hasSameBinaryContentAs(release(2));
    }

    @Test
    void inspectAccountsForEveryByteOfAPatch() throws IOException {
        Path patch = diff(2, 3, "tuned");
        JsonNode json = Cli.succeed("inspect", patch, "--json").json();

        assertThat(json.get("header_bytes").asLong()
                        + json.get("blocks")
                                .valueStream()
                                .mapToLong(block -> block.get("patch_bytes").asLong())
                                .sum())
                .isEqualTo(Files.size(patch));
        assertThat(Cli.succeed("inspect", patch).out()).contains("by tuned", "via staging");
    }

    @Test
    void anAddressedImageIsWrittenBackFromItsFirstByte() throws IOException {
        Path hex = Files.writeString(folder.resolve("new.hex"), ":02100000ABCD76\n:011003007775\n:00000001FF\n");
        Path patch = folder.resolve("patch");
        Path oldHex = Files.writeString(folder.resolve("old.hex"), ":02100000ABCC77\n:00000001FF\n");
        Cli.succeed("diff", oldHex, hex, "-o", patch);
        Cli.succeed("apply", oldHex, patch, "-o", output());

        assertThat(output()).hasBinaryContent(HexFormat.of().parseHex("abcdff77"));
        assertThat(Cli.succeed("inspect", hex).out()).contains("Intel HEX", "0x00001000", "2 segments");
    }

    @Test
    void aWrongBaseGivesNoImage() {
        assertThat(Cli.run("apply", release(3), diff(1, 2, "tuned"), "-o", output())
                        .refusal())
                .contains("1-2.tuned", "another base image");
        assertThat(output()).doesNotExist();
    }

    @Test
    void aDamagedOrTruncatedPatchGivesNoImage() throws IOException {
        Path patch = diff(1, 2, "wide-block");
        byte[] bytes = Files.readAllBytes(patch);
        Files.write(patch, Arrays.copyOf(bytes, bytes.length - 1));
        assertThat(Cli.run("apply", release(1), patch, "-o", output()).refusal())
                .contains("cut short");

        bytes[bytes.length - 1] ^= 1;
        Files.write(patch, bytes);
        assertThat(Cli.run("apply", release(1), patch, "-o", output()).refusal())
                .contains("checksum");
        assertThat(output()).doesNotExist();
    }

    @Test
    void anInputIsNeverOverwritten() {
        assertThat(Cli.run("diff", release(1), release(2), "-o", release(1)).refusal())
                .contains("also an input");
    }

    @Test
    void composeMergesWithoutAnImage() {
        Path merged = folder.resolve("merged");
        Cli.succeed("compose", diff(1, 2, "wide-block"), diff(2, 3, "block"), diff(3, 4, "wide-block"), "-o", merged);
        Cli.succeed("apply", release(1), merged, "-o", output());

        assertThat(output()).hasSameBinaryContentAs(release(4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tuned", "auto"})
    void composeMergesOtherMethodsOnlyWithTheBase(String method) {
        Path merged = folder.resolve("merged");
        assertThat(Cli.run("compose", diff(1, 2, "tuned"), diff(2, 3, "tuned"), "-o", merged)
                        .refusal())
                .contains("--base");

        Cli.succeed(
                "compose",
                diff(1, 2, "tuned"),
                diff(2, 3, "tuned"),
                "-o",
                merged,
                "--base",
                release(1),
                "--method",
                method);
        Cli.succeed("apply", release(1), merged, "-o", output());
        assertThat(output()).hasSameBinaryContentAs(release(3));
    }

    @Test
    void composeNamesThePatchesThatDoNotMeet() {
        assertThat(Cli.run("compose", diff(1, 2, "block"), diff(3, 4, "block"), "-o", output())
                        .refusal())
                .contains("1-2.block", "3-4.block");
    }

    private Path diff(int from, int to, String method) {
        Path patch = folder.resolve(from + "-" + to + "." + method);
        Cli.succeed("diff", release(from), release(to), "--method", method, "-o", patch);
        return patch;
    }

    private Path release(int number) {
        return folder.resolve("v" + number + ".bin");
    }

    private Path output() {
        return folder.resolve("out.bin");
    }
}
