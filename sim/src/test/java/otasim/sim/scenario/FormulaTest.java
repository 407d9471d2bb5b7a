package otasim.sim.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.sim.result.Json;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Sizes;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The figures are those of Teraoka, Nakahara and Kurosawa (2016), as printed. */
class FormulaTest {
    private static final double TOLERANCE_SECONDS = 0.1;

    @ParameterizedTest
    @CsvSource({
        "2097152, 649.5, 368.6, 14.1, 1032.3",
        "1572864, 487.1, 276.5, 10.6, 774.2",
        "1310720, 405.9, 230.4, 8.8, 645.2",
        "98304, 30.4, 17.3, 0.7, 48.4"
    })
    void givesThePapersFullUpdateTable(long imageBytes, double request, double response, double flash, double total) {
        JsonNode time = times("can-51k2", new Sizes(imageBytes, OptionalLong.empty(), OptionalLong.empty(), 0));

        assertThat(time.get("request").asDouble()).isCloseTo(request, within(TOLERANCE_SECONDS));
        assertThat(time.get("response").asDouble()).isCloseTo(response, within(TOLERANCE_SECONDS));
        assertThat(time.get("erase").asDouble() + time.get("program").asDouble())
                .isCloseTo(flash, within(TOLERANCE_SECONDS));
        assertThat(time.get("total").asDouble()).isCloseTo(total, within(TOLERANCE_SECONDS));
    }

    /** The fourth response is printed as 4.5, a slip: the paper's own formula gives 4.6. */
    @ParameterizedTest
    @CsvSource({"23071, 7.1, 4.1", "100188, 31.0, 17.6", "157036, 48.6, 27.6", "26340, 8.2, 4.6", "7937, 2.5, 1.4"})
    void givesThePapersDeltaBusTimes(long patchBytes, double request, double response) {
        JsonNode time = times("can-51k2", new Sizes(2 << 20, OptionalLong.of(patchBytes), OptionalLong.empty(), 0));

        assertThat(time.get("request").asDouble()).isCloseTo(request, within(TOLERANCE_SECONDS));
        assertThat(time.get("response").asDouble()).isCloseTo(response, within(TOLERANCE_SECONDS));
    }

    @Test
    void chargesFlashForTheChangedBytesAndAddsTheDecodeTime() {
        JsonNode time =
                times("can-50k", new Sizes(1 << 20, OptionalLong.of(0), OptionalLong.of(0x8000), 2_000_000_000));

        assertThat(time.get("total").asDouble()).isCloseTo(2 + 0.141 + 0.080, within(1e-9));
    }

    private static JsonNode times(String link, Sizes sizes) {
        return JsonMapper.shared()
                .readTree(Json.of(Formula.estimate(Setup.DEFAULT.withText(Settings.LINK, link), sizes)))
                .get("time_s");
    }
}
