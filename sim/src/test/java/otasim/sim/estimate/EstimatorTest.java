package otasim.sim.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.method.Method;
import otasim.link.bus.BusSettings;
import otasim.link.uds.Staging;
import otasim.sim.result.Estimate;
import otasim.sim.result.MethodsResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.rig.Cars;
import otasim.sim.rig.Race;
import otasim.sim.rig.Scenarios;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.ImageSource;
import otasim.sim.vehicle.Vehicle;

class EstimatorTest {
    @TempDir
    Path folder;

    private static Vehicle pair(Setup setup, int imageBytes) {
        return Vehicle.ofOne(
                setup, Firmware.of(new ImageSource.Sample(2, imageBytes, 1), new ImageSource.Sample(3, imageBytes, 1)));
    }

    private static Estimate estimate(Vehicle vehicle) {
        return Estimator.of(vehicle, (doing, done, total) -> {}).result();
    }

    @ParameterizedTest
    @CsvSource({"stm32f4, isotp-500k", "rh850-f1l, can-50k", "s32k144, canfd-2m"})
    void eachChangeIsJudgedByTheMethodThatIsThenBest(String ecu, String link) {
        Setup setup = Scenarios.setup(ecu, link);
        BusSettings bus = setup.link().bus();
        Map<String, Setup> changes = new HashMap<>(Map.of("staging in RAM", setup.with(Settings.STAGING, Staging.RAM)));
        if (bus.share() <= 0.5) {
            changes.put("twice the bus", setup.with(Settings.BUS_SHARE, 2 * bus.share()));
        }

        MethodsResult result = (MethodsResult) estimate(pair(setup, 9_000));

        changes.forEach((words, changed) -> assertThat(result.advice())
                .filteredOn(item -> item.change().startsWith(words))
                .extracting(MethodsResult.Advice::totalNanos)
                .isEqualTo(Stream.of(estimate(pair(changed, 9_000)).totalNanos())
                        .filter(nanos -> nanos < result.totalNanos())
                        .toList()));
    }

    @Test
    void adviceNamesTheMethodWhenAnotherWins() {
        MethodsResult result = (MethodsResult) estimate(pair(Scenarios.setup("stm32f4", "isotp-500k"), 9_000));

        assertThat(result.best().update().patch().stagesAnything()).isFalse();
        assertThat(result.advice())
                .filteredOn(item -> item.change().contains("staging in RAM"))
                .singleElement()
                .satisfies(item -> {
                    assertThat(item.method()).isPresent();
                    assertThat(item.savedNanos()).isGreaterThan(result.totalNanos() / 10);
                });
    }

    @Test
    void aFullReflashGetsAdviceOnItsTransportAndItsTool() {
        Path link = Cars.write(
                folder, "link.yaml", "extends: isotp-500k\nisotp: {st_min: 1ms}\nwaits: {tester_per_block: 20ms}");

        MethodsResult result = (MethodsResult) estimate(
                pair(Scenarios.setup("rh850-f1l", link.toString()).withText(Settings.SEQUENCE, "iso14229"), 9_000));

        assertThat(result.fullReflashAdvice())
                .extracting(MethodsResult.Advice::change)
                .containsExactlyInAnyOrder(
                        "a delta",
                        "compression",
                        "chunks of 4,093 bytes, with RAM for them",
                        "no STmin",
                        "CAN FD at 2 Mbit/s",
                        "a tool with no gaps or pauses");
        // The image and the flash driver are about 55 blocks, each with 35 gaps between its consecutive frames.
        assertThat(result.fullReflashAdvice())
                .filteredOn(item -> item.change().equals("no STmin"))
                .singleElement()
                .satisfies(item -> assertThat(item.savedNanos()).isBetween(1_800_000_000L, 2_100_000_000L));
    }

    @Test
    void rowsAreHandedOverInTheirFinalOrder() {
        List<MethodsResult.Row> rows = new ArrayList<>();
        Estimate result = Estimator.of(pair(Setup.DEFAULT, 2_000), new Estimator.Listener() {
                    @Override
                    public void show(String doing, long done, long total) {}

                    @Override
                    public void onRow(MethodsResult.Row row, Scenario scenario) {
                        rows.add(row);
                    }
                })
                .result();

        assertThat(rows).hasSizeGreaterThan(Method.values().length).isEqualTo(((MethodsResult) result).methods());
    }

    /** {@link Race} skips a method on the strength of this. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "can-50k",
                "canfd-2m",
                "isotp-500k\nisotp: {st_min: 2ms, block_size: 4}",
                "isotp-500k\nframe_error_rate: 20%",
                "isotp-500k\nbackground: [{id: 0x100, period: 1ms}]"
            })
    void noRunIsMuchQuickerThanTheFormulaForItsFrames(String link) {
        Setup setup = Setup.DEFAULT.withText(
                Settings.LINK,
                Cars.write(folder, "link.yaml", "extends: " + link).toString());

        assertThat(((MethodsResult) estimate(pair(setup, 9_000))).methods())
                .allSatisfy(row -> assertThat(row.update().time().total())
                        .isGreaterThan(
                                setup.link().formula(row.update().patchBytes()).totalNanos() * 95 / 100));
    }

    @Test
    void noScheduleBeatsTheFloorAndAChainReachesIt() {
        for (long seed = 1; seed <= 12; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            boolean chained = seed % 2 == 0;
            String yaml = "link: "
                    + List.of("isotp-500k", "can-50k", "canfd-2m").get(random.nextInt(3)) + "\nseed: " + seed
                    + "\nlose_frames: " + (seed % 3 == 0 ? "0.5%" : "0") + "\necus:\n" + Cars.ecu("a", 2, "")
                    + "  - {id: b, image_size: " + random.nextInt(1_000, 9_000) + (chained ? ", after: a}\n" : "}\n")
                    + Cars.ecu("c", 4, chained ? ", after: b" : "");

            VehicleResult result = VehicleEstimate.of(Cars.scenario(folder, yaml), false);

            long least = chained && seed % 3 != 0 ? result.totalNanos() : 1;
            assertThat(result.time().floor().orElseThrow())
                    .as("seed %d:%n%s", seed, yaml)
                    .isBetween(least, result.totalNanos());
        }
    }
}
