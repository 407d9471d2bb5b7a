package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.sim.rig.Cars;
import otasim.sim.setting.Setting;
import otasim.sim.setting.Settings;
import otasim.sim.setting.SettingsTest;
import tools.jackson.databind.JsonNode;

/** No command drops a setting without a word. */
class SettingOptionsTest {
    @TempDir
    Path folder;

    static List<Setting<?>> all() {
        return Settings.all().stream()
                .filter(setting -> setting.topic() != Setting.Topic.LIVE && setting.topic() != Setting.Topic.BOOTLOADER)
                .toList();
    }

    private Cli run(String line) {
        return Cli.run(Arrays.stream(line.split(" "))
                .map(word -> word.matches(".*\\.(bin|patch|yaml|csv)") ? folder.resolve(word) : word)
                .toArray());
    }

    @ParameterizedTest
    @MethodSource("all")
    void anOptionDoesWhatItsKeyInAVehicleFileDoes(Setting<?> setting) {
        String value = SettingsTest.EXAMPLES.get(setting.name());
        String ecus = "ecus:\n" + Cars.ecu("a", 2, "") + Cars.ecu("b", 1, "");
        Path car = Cars.write(folder, "car.yaml", setting.key() + ": '" + value + "'\n" + ecus);
        String byKey = Cli.run("simulate", "--vehicle", car, "--json").out();
        Cars.write(folder, "car.yaml", ecus);

        assertThat(Cli.run(Stream.concat(
                                        Stream.of("simulate", "--vehicle", car, "--json"),
                                        setting.arguments(value).stream())
                                .toArray())
                        .out())
                .isEqualTo(byKey)
                .contains(setting == Settings.SELF_TEST ? "did not pass its self-test" : "\"outcome\" : \"updated\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            diff v1.bin v2.bin -o b.patch --seed 3                       | --seed
            apply v1.bin a.patch -o out.bin --method block               | --method
            estimate --image-size 8KiB --staging ram                     | --staging
            diff v1.bin v2.bin -o b.patch --method block --isa avr       | --isa
            simulate v1.bin v2.bin --patterns 2                          | --patterns
            estimate v1.bin v2.bin --patterns 2                          |
            estimate v1.bin v2.bin --rollback --self-test fail           | --self-test
            diff v1.bin v2.bin -o b.patch --method auto --no-overlap     |
            estimate --image-size 8KiB --bit-rate 125k                   |
            """)
    void anOptionThatCannotCountIsPointedOut(String line, String option) {
        Cli.succeed("sample", folder, "--size", "1KiB");
        run("diff v1.bin v2.bin -o a.patch");

        Cli result = run(line);

        assertThat(result.status()).isZero();
        assertThat(result.err()).matches(option == null ? "" : "otasim: " + option + " changes nothing here: .*\\R");
    }

    @Test
    void aSettingInAVehicleFileOrInVaryThatCannotCountIsPointedOut() throws IOException {
        Files.writeString(folder.resolve("car.yaml"), "ecus: [{id: a, image_size: 1KiB, staging: ram}]");

        Cli result = Cli.run("estimate", "--vehicle", folder.resolve("car.yaml"), "--vary", "overlap=true,false");

        assertThat(result.err()).contains("--staging changes nothing", "--no-overlap changes nothing");
        assertThat(run("estimate --image-size 3GiB --vary bit-rate=125k").status())
                .isEqualTo(2);
    }

    @Test
    void assignedCanIdsFollowTheLinkThatIsGiven() throws IOException {
        Files.writeString(folder.resolve("car.yaml"), "ecus: [{id: a, image_size: 1KiB}]");
        Files.writeString(folder.resolve("ext.yaml"), "extends: isotp-500k\nisotp: {extended_ids: true}");

        Cli.succeed(
                "simulate",
                "--vehicle",
                folder.resolve("car.yaml"),
                "--link",
                folder.resolve("ext.yaml"),
                "--trace",
                folder.resolve("t.log"));

        assertThat(Files.readString(folder.resolve("t.log")))
                .contains("18DA10F1#")
                .doesNotContain(" 7E0#");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tricore", "avr", "powerpc"})
    void everyInstructionSetOfTheCodecCanBeNamed(String name) {
        Cli.succeed("sample", folder, "--size", "1KiB");

        assertThat(run("simulate v1.bin v2.bin --isa " + name).out()).startsWith("Updated in");
    }

    @Test
    void aPairCanBeVariedAndWrittenAsCsvLikeACar() throws IOException {
        Cli.succeed("sample", folder, "--size", "1KiB");

        JsonNode varied = run("estimate v1.bin v2.bin --vary bit-rate=50k,125k --csv t.csv --json")
                .json();

        assertThat(varied.at("/runs/1/time_s/total"))
                .isEqualTo(run("simulate v1.bin v2.bin --bit-rate 125k --json")
                        .json()
                        .at("/time_s/total"));
        assertThat(Files.readAllLines(folder.resolve("t.csv"))).hasSize(5);
    }

    @Test
    void composeNamesItsLimit() {
        assertThat(run("compose -o out.patch" + " a.patch".repeat(257)).refusal())
                .contains("at most 256 patches, not 257");
    }
}
