package otasim.sim.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.sim.rig.Cars.ecu;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.gateway.schedule.Pacing;
import otasim.sim.rig.Cars;
import otasim.sim.rig.PatchShop;
import otasim.sim.rig.VehicleRun;

class WhatIfTest {
    /** Three ECUs, but two different pairs. */
    private static final String CAR = "buses: {x: can-50k, y: can-50k}\necus:\n" + ecu("a", 8, ", bus: x")
            + ecu("twin", 8, ", bus: x") + ecu("b", 4, ", bus: y");

    @TempDir
    Path folder;

    private final PatchShop shop = new PatchShop();

    private List<WhatIf.Row> run(String question) {
        return WhatIf.parse(question).run(Cars.vehicle(folder, CAR), Pacing.INTERLEAVED, shop, (done, total) -> {});
    }

    private List<VehicleRun> runs(String question) {
        return run(question).stream()
                .map(row -> ((WhatIf.Row.Estimated) row).estimate().run())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bit-rate=20k,50k,500k",
                "bus-share=10%,100%",
                "chunk-size=16,64,256",
                "staging=flash,ram",
                "overlap=false,true",
                "link=can-50k,isotp-500k",
                "ecu=rh850-f1l-worst,rh850-f1l"
            })
    void eachValueIsFasterThanTheLastAndNoPairIsDiffedTwice(String question) {
        assertThat(runs(question))
                .extracting(VehicleRun::totalNanos)
                .doesNotHaveDuplicates()
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(shop.diffCount()).isEqualTo(2);
    }

    @Test
    void onlyTheEcuWhoseMethodChangesIsDiffedAgain() {
        assertThat(runs("method@b=full,block,wide-block"))
                .extracting(run -> run.ecu("b").methodLabel())
                .containsExactly("full", "block", "wide-block");
        assertThat(shop.diffCount()).isEqualTo(1 + 3);
    }

    @Test
    void aValueForOneBusLeavesTheOtherAlone() {
        List<VehicleRun> runs = runs("bit_rate@y=50k,100k");

        assertThat(runs.get(1).ecu("a").endNanos())
                .isEqualTo(runs.get(0).ecu("a").endNanos());
        assertThat(runs.get(1).busNanos("y")).isEqualTo(runs.get(0).busNanos("y") / 2);
    }

    @Test
    void aValueThatAnEcuCannotTakeIsLeftOutWithItsReason() {
        List<WhatIf.Row> rows = run("chunk-size=4000,256");

        assertThat(rows.get(0))
                .isInstanceOfSatisfying(
                        WhatIf.Row.Refused.class,
                        refused -> assertThat(refused.reason()).contains("ECU 'a'", "RAM"));
        assertThat(rows.get(1)).isInstanceOf(WhatIf.Row.Estimated.class);
    }
}
