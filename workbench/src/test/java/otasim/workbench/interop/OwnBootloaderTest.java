package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.sim.rig.Cars;
import otasim.workbench.cli.Cli;
import otasim.workbench.cli.Main;
import tools.jackson.databind.JsonNode;

/** {@code --bootloader} from the command line. */
@Tag("long")
class OwnBootloaderTest {
    @TempDir
    Path folder;

    private Bootloaders programs;

    @BeforeEach
    void prepare() {
        programs = new Bootloaders(folder);
    }

    private Object[] command(String name, Path program, Object... more) throws IOException {
        Stream<Object> words = Stream.of(
                name,
                programs.write("old.bin", Bootloaders.OLD),
                programs.write("new.bin", Bootloaders.NEW),
                "--ecu",
                "s32k144",
                "--bootloader",
                program,
                "--no-gateway",
                "--preload",
                "0x40000=" + programs.staged());
        return Stream.concat(words, Stream.of(more)).toArray();
    }

    @Test
    void aSweepsReplayExplainsItsFailureInTextJsonAndHtml() throws Exception {
        Path program =
                programs.build(Bootloaders.COPYING, "!is_marked(&data_flash) || ", "", "installing", "<installing>");
        Path page = folder.resolve("run.html");

        Cli sweep = Cli.run(
                command("sweep", program, "--faults", "weak", "--json", "--junit", folder.resolve("sweep.xml")));
        List<String> replay = Cli.words(sweep.json().at("/failures/0/replay").asString());
        Function<List<Object>, Cli> replayWith = more ->
                Cli.run(Stream.concat(replay.stream().skip(1), more.stream()).toArray());

        assertThat(sweep.status()).isEqualTo(1);
        assertThat(folder.resolve("sweep.xml")).content().contains("<failure", "unstable");
        assertThat(replayWith.apply(List.of("--report", page)).out())
                .containsSubsequence(
                        "CORRUPT BOOT",
                        "Boot 1",
                        "| <installing> 1100 bytes",
                        "the program of 8 bytes at 0x00000448",
                        "8 bytes unstable",
                        "Boot 2, after the cut",
                        "started a corrupt image",
                        "Broken rule: corrupt_boot");
        assertThat(page).content().contains("&lt;installing&gt;", "8 bytes unstable", "Bootloader");
        JsonNode json = replayWith.apply(List.of("--json")).json();
        assertThat(json.at("/rule").asString()).isEqualTo("corrupt_boot");
        assertThat(json.at("/explanation/boots/0/cuts/0/cells/0/state").asString())
                .isEqualTo("torn");
    }

    @Test
    void aCarMixesProgramsWithTheBuiltInBootloader() throws Exception {
        command("simulate", folder);
        Path car = Cars.write(folder, "car.yaml", """
                link: isotp-500k
                ecu: s32k144
                faults: partial
                ecus:
                  - {id: alone, old: old.bin, new: new.bin, bootloader: %s, gateway: false, preload: [0x40000=staged.bin]}
                  - {id: plain, old: old.bin, new: new.bin, bootloader: %s, sequence: iso14229}
                  - {id: ours, old: old.bin, new: new.bin, method: full}
                """.formatted(
                        programs.build(Bootloaders.COPYING).getFileName(),
                        programs.build(Bootloaders.UDS).getFileName()));

        JsonNode run = Cli.succeed("simulate", "--vehicle", car, "--cut-at", "30ms:both", "--json")
                .json();

        assertThat(run.findValuesAsString("method")).containsExactly("none", "full", "full");
        assertThat(run.at("/ecus/0/end_s").asDouble()).isBetween(0.13, 0.3);
        Cli.succeed("sweep", "--vehicle", car, "--random", 6);
        assertThat(Cli.succeed("estimate", "--vehicle", car).err()).contains("'bootloader' changes nothing here");
    }

    @Test
    void aProgramThatWasLeftAloneIsNotBlamedForItsSilence() throws Exception {
        command("simulate", folder);
        Path car = Cars.write(folder, "car.yaml", """
                link: isotp-500k
                ecu: s32k144
                ecus:
                  - {id: plain, old: old.bin, new: new.bin, bootloader: %s, sequence: iso14229, after: ours}
                  - {id: ours, old: old.bin, new: new.bin, method: full, rollback: true, self_test: fail}
                """.formatted(
                        programs.build(Bootloaders.UDS).getFileName()));

        JsonNode run = Cli.run("simulate", "--vehicle", car, "--json").json();

        assertThat(run.at("/ecus/0/reason").asString())
                .isEqualTo("it was left alone, because 'ours' must come first and was not updated");
    }

    @Test
    void theGuideLeadsToItsFinding() throws Exception {
        String guide = Files.readString(Path.of("..", "docs", "guides", "own-bootloader.md"));
        Function<String, String> blocks = kind -> Pattern.compile("```" + kind + "\n(.*?)```", Pattern.DOTALL)
                .matcher(guide)
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
        Files.createSymbolicLink(folder.resolve("sdk"), Bootloaders.PORT.getParent());
        String start = "cd \"$1\"; java=$2 path=$3; otasim() { \"$java\" -cp \"$path\" " + Main.class.getName()
                + " \"$@\"; echo status $?; }\n";

        List<String> lines = Tool.run(
                folder,
                "sh",
                "-c",
                start + blocks.apply("sh"),
                "sh",
                folder,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                System.getProperty("java.class.path"));

        assertThat(lines)
                .containsSubsequence("status 0", "status 0", "status 1")
                .containsSequence(blocks.apply("text").lines().toList());
    }

    @Test
    void badInputIsRefused() throws Exception {
        Path program = programs.ofMain("", "abort();");
        Path old = programs.write("old.bin", Bootloaders.OLD);

        assertThat(Cli.run(command("sweep", folder.resolve("gone"))).refusal()).contains("gone: no such file");
        assertThat(Cli.run(command("sweep", old)).refusal()).contains("old.bin: this is no program");
        assertThat(Cli.run(command("sweep", program, "--preload", "0x7FFF0=" + old))
                        .refusal())
                .contains("old.bin", "0x00080000, outside");
        assertThat(Cli.run(command("simulate", program, "--dump-flash", program))
                        .refusal())
                .contains("also an input");
        assertThat(Cli.run("sweep", old, old, "--no-gateway").refusal()).contains("Add --bootloader");
        assertThat(Cli.run("simulate", old, old, "--debug-boot", 1).refusal()).contains("Add --bootloader");
    }

    @Test
    void aReplayWaitsForADebuggerWhichThenSeesTheCrash() throws Exception {
        Path program = programs.ofMain(
                "void culprit(void) { *(volatile int *)0 = 1; }",
                "otasim_spend_us(9000); otasim_flash_erase(0x8000); culprit();");

        try (Child otasim = Child.otasim(folder, command("simulate", program, "--cut-at", "5ms", "--debug-boot", 2))) {
            String pid = otasim.awaitLog("gdb -p (\\d+)");

            assertThat(Tool.run(folder, "gdb", "-batch", "-nx", "-p", pid, "-ex", "continue"))
                    .anyMatch(line -> line.contains("in culprit"));
            assertThat(otasim.awaitExit()).isEqualTo(1);
        }
    }

    @Test
    void noProcessOutlivesAnOtasimThatIsKilled() throws Exception {
        Path program = programs.ofMain("", "fork(); for (;;) {}");

        try (Child otasim = Child.otasim(folder, command("sweep", program))) {
            while (programs.processes().size() < 3) {
                assertThat(otasim.log()).isEmpty();
                Thread.sleep(10);
            }
        }

        Instant deadline = Instant.now().plus(Child.PATIENCE);
        while (!programs.processes().isEmpty() && Instant.now().isBefore(deadline)) {
            Thread.sleep(10);
        }
        assertThat(programs.processes()).isEmpty();
    }
}
