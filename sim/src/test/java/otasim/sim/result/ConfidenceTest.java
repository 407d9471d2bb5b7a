package otasim.sim.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.method.Method;
import otasim.sim.rig.Cars;
import otasim.sim.rig.Scenarios;
import otasim.sim.rig.Simulation;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

class ConfidenceTest {
    @TempDir
    Path folder;

    private static Confidence.Term term(String key, Confidence.Basis basis, double nanos) {
        return new Confidence.Term("ecu", key, "1", basis, nanos);
    }

    private Confidence onBus(String link) {
        Setup setup = Setup.DEFAULT.withText(
                Settings.LINK,
                Cars.write(folder, "bus.yaml", link + "\ntransport: isotp\nmeasurements: {scope: board 3}")
                        .toString());
        return Simulation.run(Scenarios.of(setup, Method.FULL, 20_000)).confidence();
    }

    @Test
    void eachShareWidensTheRangeByItsOwnFactor() {
        Confidence confidence = Confidence.of(
                1_000,
                List.of(
                        term("a", Confidence.Basis.MEASURED, 1_050),
                        term("b", Confidence.Basis.CITED, 450),
                        term("c", Confidence.Basis.ASSUMED, 200),
                        term("d", Confidence.Basis.ASSUMED, 150),
                        term("d", Confidence.Basis.ASSUMED, 150)));

        assertThat(List.of(confidence.measuredShare(), confidence.citedShare(), confidence.assumedShare()))
                .containsExactly(0.525, 0.225, 0.25);
        assertThat(confidence.lowNanos()).isEqualTo(500 + 180 + 125);
        assertThat(confidence.highNanos()).isCloseTo(551 + 281 + 500, within(1L));
        assertThat(confidence.mainAssumption()).contains(new Confidence.Assumption("ecu", "d", "1", 0.15));
    }

    @Test
    void theMarkOfAValueDecidesItsShare() {
        Confidence measured = onBus("bit_rate: 50k (scope)");
        Confidence assumed = onBus("bit_rate: 50k (assumption)");

        assertThat(measured.measuredShare()).isGreaterThan(0.9);
        assertThat(onBus("bit_rate: 50k").citedShare()).isGreaterThan(0.9);
        assertThat(assumed.assumedShare()).isGreaterThan(0.9);
        assertThat(assumed.mainAssumption()).map(Confidence.Assumption::key).contains("bit_rate");
        assertThat(measured.highNanos() - measured.lowNanos())
                .isLessThan((assumed.highNanos() - assumed.lowNanos()) / 4);
    }

    @Test
    void nothingInTheShippedProfilesCountsAsMeasured() {
        Setup setup = Scenarios.setup("rh850-f1l", "isotp-500k").withText(Settings.SEQUENCE, "iso14229");

        Confidence confidence =
                Simulation.run(Scenarios.of(setup, Method.BLOCK, 3_000)).confidence();

        assertThat(confidence.measuredShare()).isZero();
        assertThat(confidence.mainAssumption())
                .map(Confidence.Assumption::profile)
                .contains("iso14229");
    }
}
