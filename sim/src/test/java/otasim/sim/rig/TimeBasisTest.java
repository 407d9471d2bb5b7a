package otasim.sim.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.delta.method.Method;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.Confidence;
import otasim.sim.result.EcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/** Each part of a time is put down to the value that caused it, and the range allows for that value. */
class TimeBasisTest {
    private static final String MEASURED_LINK =
            "extends: can-50k\nbit_rate: 50k (bench)\nmeasurements: {bench: mine}\n";

    @TempDir
    Path folder;

    private String file(String name, String yaml) {
        return Cars.write(folder, name, yaml).toString();
    }

    private Setup withLink(String yaml) {
        return Setup.DEFAULT.withText(Settings.LINK, file("link.yaml", yaml));
    }

    private static EcuResult run(Setup setup) {
        return Simulation.run(Scenarios.of(setup, Method.FULL, 4_000));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tester_frame_gap",
                "tester_flow_control",
                "tester_pause",
                "tester_per_block",
                "tester_refusal",
                "ecu_flow_control",
                "ecu_per_block"
            })
    void eachWaitIsBookedAndNamed(String key) {
        Setup setup = withLink("extends: canfd-2m\nwaits: {" + key + ": 400ms (assumption)}\n")
                .withText(Settings.SEQUENCE, "iso14229");
        EcuResult usual = run(setup.withText(Settings.LINK, "canfd-2m"));

        EcuResult slow = run(setup);

        long addedNanos = slow.time().total() - usual.time().total();
        assertThat(slow.time().waits() - usual.time().waits()).isCloseTo(addedNanos, within(addedNanos / 50));
        assertThat(slow.confidence().mainAssumption().orElseThrow().key()).isEqualTo("waits." + key);
    }

    @Test
    void theSlowestFlashTimesRestOnTheirOwnSource() {
        Confidence confidence =
                run(Setup.DEFAULT.withText(Settings.ECU, "rh850-f1l-worst")).confidence();

        assertThat(confidence.terms())
                .filteredOn(term -> term.key().startsWith("code_flash"))
                .hasSize(2)
                .allMatch(term -> term.key().endsWith(".worst") && term.basis() == Confidence.Basis.ASSUMED);
    }

    @Test
    void aShareOfTheBusThatWasGivenIsNotMeasured() {
        Setup setup = withLink(MEASURED_LINK);

        assertThat(run(setup).confidence().measuredShare()).isGreaterThan(0.8);
        assertThat(run(setup.withText(Settings.BUS_SHARE, "10%")).confidence().measuredShare())
                .isZero();
    }

    @Test
    void workBesideTheBusDoesNotNarrowTheRangeOfAnAssumedBitRate() {
        EcuResult result = run(withLink("extends: can-50k\nbit_rate: 50k (assumption)\n"));

        assertThat(result.confidence().highNanos())
                .isGreaterThanOrEqualTo(2 * result.time().bus());
    }

    @Test
    void measuredBusesDoNotVouchForTheOneThatEndsLast() {
        file("known.yaml", MEASURED_LINK);
        file("guessed.yaml", "extends: can-50k\nbit_rate: 45k (assumption)\n");
        String car = """
                buses:
                  one: known.yaml
                  two: known.yaml
                  last: guessed.yaml
                ecus:
                  - {id: a, bus: one, image_size: 8KiB}
                  - {id: b, bus: two, image_size: 8KiB}
                  - {id: c, bus: last, image_size: 8KiB}
                """;

        VehicleResult result = Simulation.run(Cars.scenario(folder, car), FaultPlan.NONE, RigListener.NONE);

        assertThat(result.confidence().measuredShare()).isZero();
        assertThat(result.confidence().highNanos()).isGreaterThan(result.totalNanos() * 19 / 10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            waits: {tester_pause: 3s, tester_per_block: 2s}       | s3
            waits: {tester_frame_gap: 150ms}; isotp: {n_cr: 0.1s} | n_cr
            waits: {ecu_flow_control: 150ms}; isotp: {n_bs: 0.1s} | n_bs
            """)
    void aWaitThatOutlastsItsTimeoutIsRefused(String keys, String timeout) {
        assertThatThrownBy(() -> withLink("extends: isotp-500k\n" + keys.replace("; ", "\n")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("link.yaml", "lengthen " + timeout);
    }

    @Test
    void anEraseTimePerKibKeepsToTheLimitForABlock() {
        String ecu = file("ecu.yaml", "extends: rh850-f1l\ncode_flash: {erase_per_kib: 1min}\n");

        assertThatThrownBy(() -> Setup.DEFAULT.withText(Settings.ECU, ecu))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("erase_per_kib", "10min");
    }
}
