package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.sim.rig.Cars.ecu;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.sim.rig.Cars;
import tools.jackson.databind.JsonNode;

class VehicleCommandsTest {
    @TempDir
    Path folder;

    private Path car(String ecus) {
        return Cars.write(folder, "car.yaml", "method: wide-block\necus:\n" + ecus);
    }

    private Path twoEcus() {
        return car(ecu("a", 4, "") + ecu("b", 2, ""));
    }

    private static double total(Cli cli) {
        return cli.json().at("/time_s/total").asDouble();
    }

    @Test
    void eachEcuIsPrintedAsSimulatePrintsIt() {
        Cli.succeed("sample", folder, "--size", "4KiB");
        Path file = car("  - {id: body, old: v1.bin, new: v3.bin}\n  - {id: later, after: body, image_size: 8KiB}");
        JsonNode single = Cli.succeed(
                        "simulate",
                        folder.resolve("v1.bin"),
                        folder.resolve("v3.bin"),
                        "--method",
                        "wide-block",
                        "--json")
                .json();

        JsonNode json = Cli.succeed("estimate", "--vehicle", file, "--json").json();

        for (String key : List.of("outcome", "patch_bytes", "image_sha256", "frames", "flash", "time_s")) {
            assertThat(json.at("/ecus/0/" + key)).as(key).isEqualTo(single.get(key));
        }
        assertThat(json.at("/ecus/0/release").asString()).isEqualTo("v3.bin");
        assertThat(json.at("/ecus/1/basis").asString()).isEqualTo("formula");
        assertThat(json.at("/ecus/1/start_s")).isEqualTo(json.at("/ecus/0/end_s"));
        assertThat(json.at("/time_s/total")).isEqualTo(json.at("/ecus/1/end_s"));
        assertThat(json.at("/time_s/worst_case").asDouble())
                .isGreaterThan(json.at("/time_s/total").asDouble());
        assertThat(json.get("critical_path").toString()).isEqualTo("[\"body\",\"later\"]");
    }

    @Test
    void optionsHoldForTheWholeCar() {
        Path file = twoEcus();
        Cli usual = Cli.succeed("estimate", "--vehicle", file, "--json");

        assertThat(total(Cli.succeed("estimate", "--vehicle", file, "--json", "--sequential")))
                .isEqualTo(usual.json().at("/time_s/sequential").asDouble())
                .isGreaterThan(total(usual));
        assertThat(Cli.succeed(
                                "estimate",
                                "--vehicle",
                                file,
                                "--json",
                                "--link",
                                "isotp-500k",
                                "--no-overlap",
                                "--method",
                                "full")
                        .json()
                        .get("ecus"))
                .extracting(ecu ->
                        ecu.get("link").asString() + " " + ecu.get("method").asString() + " " + ecu.get("overlap"))
                .containsExactly("isotp-500k full false", "isotp-500k full false");
    }

    @Test
    void anExceededBudgetFailsEveryFormOfEstimate() {
        Cli.succeed("sample", folder, "--size", "1KiB");
        for (List<Object> form : List.<List<Object>>of(
                List.of("--vehicle", twoEcus()),
                List.of("--vehicle", twoEcus(), "--vary", "bit-rate=50k,500k"),
                List.of("--image-size", "8KiB"),
                List.of(folder.resolve("v1.bin"), folder.resolve("v2.bin")))) {
            for (String budget : List.of("10ms", "5min")) {
                Cli cli = Cli.run(Stream.concat(Stream.of("estimate", "--json", "--budget", budget), form.stream())
                        .toArray());

                assertThat(cli.status()).as("%s within %s", form, budget).isEqualTo(budget.equals("5min") ? 0 : 1);
                assertThat(cli.json().get("within_budget").asBoolean()).isEqualTo(budget.equals("5min"));
            }
        }
    }

    @Test
    void noTextInTheCsvCanBecomeAFormula() throws IOException {
        Path csv = folder.resolve("times.csv");
        Path file = car(Stream.of("=1+1", "@x, \"y\"", " -2", "a;+3")
                .map(id -> "  - {id: '" + id + "', image_size: 1KiB}\n")
                .collect(Collectors.joining()));

        Cli.succeed("estimate", "--vehicle", file, "--csv", csv);

        List<CSVRecord> rows = CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(Files.readString(csv)))
                .getRecords();
        assertThat(rows)
                .extracting(row -> row.get("id").replace(" -", "-"))
                .containsExactly("'=1+1", "'@x, \"y\"", "'-2", "a;'+3", "car");
        assertThat(rows.get(4).get("patch_bytes")).isEqualTo("4096");
    }

    @Test
    void aFailedEcuFailsTheCommandAndEachSaysWhatItRuns() {
        Cli cli = Cli.run(
                "simulate",
                "--vehicle",
                car(ecu("a", 4, "") + ecu("b", 2, ", after: a") + ecu("c", 2, "")),
                "--fail-block",
                "0@a",
                "--cut-at",
                "0.3s:weak@c");

        assertThat(cli.status()).isEqualTo(1);
        assertThat(cli.out())
                .contains("Power cut at 0.30 s: c.", "FAILED for 2 of 3 ECUs")
                .containsPattern("a +unrecoverable +only its bootloader")
                .containsPattern("b +failed +the old release, synthetic v2")
                .containsPattern("c +updated +the new release, synthetic v3");
    }

    @Test
    void aTraceKeepsTheBusesApart() throws IOException {
        Path trace = folder.resolve("car.log");
        Path file = Cars.write(
                folder,
                "two.yaml",
                "{buses: {x: can-50k, y: can-50k}, ecus: [{id: a, bus: y, image_size: 64}, {id: b, bus: x, image_size:"
                        + " 64}]}");

        Cli.succeed("simulate", "--vehicle", file, "--trace", trace);

        assertThat(Files.readString(trace)).contains("can1 7E0#", "can0 7E1#").doesNotContain("can0 7E0#");
    }

    @Test
    void aSoundCarSurvivesItsSweep() {
        JsonNode json = Cli.succeed("sweep", "--vehicle", twoEcus(), "--depth", 1, "--random", 20, "--json")
                .json();

        assertThat(json.get("updated")).isEqualTo(json.get("cuts"));
        assertThat(json.get("kinds"))
                .extracting(kind -> kind.get("kind").asString())
                .contains("application_program", "ecu_in_car", "gateway_in_car", "whole_car", "storm");
    }

    @Test
    void aSweepFindsTheFlawedEcuAndEachKindOfReplayRepeatsItsFailure() {
        Cli sweep = Cli.run(
                "sweep",
                "--vehicle",
                car(ecu("sound", 2, "") + ecu("flawed", 2, ", ecu: rh850-f1l-no-journal")),
                "--json");
        List<JsonNode> failures = sweep.json().get("failures").valueStream().toList();

        assertThat(sweep.status()).isEqualTo(1);
        assertThat(failures)
                .allSatisfy(
                        failure -> assertThat(failure.get("reason").asString()).startsWith("flawed: "));
        for (String kind : List.of(".* --only=flawed .*", ".*:ecu@flawed", "(?!.*--only).*:both")) {
            JsonNode failure = failures.stream()
                    .filter(found -> found.get("replay").asString().matches(kind))
                    .findFirst()
                    .orElseThrow();
            JsonNode replayed = Cli.run(Arrays.stream((failure.get("replay").asString() + " --json").split(" "))
                            .skip(1)
                            .toArray())
                    .json();

            assertThat(replayed.get("outcome")).isEqualTo(failure.get("outcome"));
            assertThat(replayed.get("reason")).isEqualTo(failure.get("reason"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        estimate --vehicle CAR --vary speed=1         | no setting 'speed'
        estimate --vehicle CAR --vary bit-rate        | from 1 to 32 values
        estimate --vehicle CAR --vary bit-rate=9M     | the bit rate
        estimate --vehicle CAR --vary bit-rate@a=50k  | no bus 'a'
        estimate --vehicle CAR --image-size 1KiB      | Leave out the sizes
            estimate --vehicle CAR --vary seed@a=1        | holds for the whole vehicle
            simulate --vehicle CAR --dump x.bin           | Choose it with --only
        estimate --vehicle CAR --csv CAR              | also an input
        estimate --vehicle CAR x.bin y.bin            | Leave out OLD and NEW
        estimate --image-size 1KiB --sequential       | Add --vehicle
        estimate --vehicle nothing                    | sample-car
        simulate --vehicle CAR --cut-at 1s@c          | no ECU 'c'
        simulate --vehicle CAR --cut-at 1s:gateway@a  | strikes no ECU
        simulate --vehicle CAR --fail-block 999@b     | ECU 'b': the ECU has no block 999
        sweep x.bin                                   | two images
        """)
    void badInputIsRefusedWithItsFix(String line, String message) {
        Path file = twoEcus();

        assertThat(Cli.run(Arrays.stream(line.split(" "))
                                .map(word -> word.equals("CAR") ? file : word)
                                .toArray())
                        .refusal())
                .contains(message);
    }
}
