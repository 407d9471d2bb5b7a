package otasim.sim.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.sim.result.EcuResult;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

class WaitsTest {
    private static final long MS = 1_000_000;

    /** 8 blocks of 258 bytes, each a first frame and 36 consecutive frames. */
    private static final int IMAGE_BYTES = 2_048;

    private static final String SEQUENCE = """
            steps:
            - send: 10 02
            - unlock: 0x11
            - erase: 31 01 FF 00 44 <address> <size>
            - download: 34 00 44 <address> <size>
            - send: 31 01 FF 01
            - send: 11 01
            """;

    @TempDir
    Path folder;

    private Scenario reflash(String ecu, String link, String sequence) {
        Setup setup = Setup.DEFAULT
                .withText(
                        Settings.ECU,
                        Cars.write(folder, "ecu.yaml", "extends: rh850-f1l\n" + ecu)
                                .toString())
                .withText(
                        Settings.LINK,
                        Cars.write(folder, "link.yaml", "bit_rate: 500k\ntransport: isotp\n" + link)
                                .toString())
                .withText(
                        Settings.SEQUENCE,
                        Cars.write(folder, "sequence.yaml", sequence).toString());
        byte[] image = new byte[IMAGE_BYTES];
        new Random(1).nextBytes(image);
        return Scenario.of(setup, Method.FULL, PlacedImage.raw(new byte[IMAGE_BYTES]), PlacedImage.raw(image));
    }

    private EcuResult updated(String ecu, String link) {
        EcuResult result = Simulation.run(reflash(ecu, link, SEQUENCE));
        assertThat(result.verdict()).isEqualTo(Verdict.UPDATED);
        return result;
    }

    private static long downloadNanos(EcuResult result) {
        return result.steps().get(3).timeNanos();
    }

    /** RequestDownload is a first frame and one more, so it has a flow control too. */
    @ParameterizedTest
    @CsvSource({
        "tester_frame_gap, 280",
        "tester_flow_control, 9",
        "tester_pause, 10",
        "tester_per_block, 8",
        "ecu_flow_control, 9",
        "ecu_per_block, 8"
    })
    void eachWaitCountsAsOftenAsItOccurs(String key, int times) {
        EcuResult ideal = updated("", "");

        EcuResult waiting = updated("", "waits: {" + key + ": 2ms}");

        assertThat(downloadNanos(waiting) - downloadNanos(ideal)).isEqualTo(2 * MS * times);
        assertThat(ideal.time().waits()).isZero();
        assertThat(waiting.time().waits())
                .isCloseTo(waiting.time().total() - ideal.time().total(), within(2 * MS));
    }

    @Test
    void theTestersGapComesOnTopOfStMin() {
        String stMin = "isotp: {st_min: 1ms}\n";

        assertThat(downloadNanos(updated("", stMin + "waits: {tester_frame_gap: 2ms}"))
                        - downloadNanos(updated("", stMin)))
                .isEqualTo(2 * MS * 280);
    }

    @Test
    void anEcuMaySayPendingToEveryBlock() {
        assertThat(updated("", "waits: {ecu_pending_per_block: true}").frames().response())
                .isEqualTo(updated("", "").frames().response() + 8);
    }

    @Test
    void aBlockThatOutlastsP2IsNotSentTwice() {
        assertThat(updated("", "waits: {ecu_per_block: 3s}").frames().request())
                .isEqualTo(updated("", "").frames().request());
    }

    @Test
    void anEraseTimeForEachKibReplacesThatOfTheBlocks() {
        assertThat(updated("code_flash: {erase_per_kib: 10ms}", "").time().erase())
                .isEqualTo(10 * MS * 8);
    }

    @Test
    void onlyALenientEcuTakesAnotherMakersSequence() {
        String foreign = SEQUENCE.replace(
                "- send: 10 02\n- unlock: 0x11",
                "- send: 10 85\n- unlock: 0x61\n- send: 31 01 AB CD 00\n- send: A5 01");

        assertThat(Simulation.run(reflash("uds: lenient", "", foreign)).verdict())
                .isEqualTo(Verdict.UPDATED);
        assertThat(Simulation.run(reflash("", "", foreign)).verdict().isUpdated())
                .isFalse();
    }

    @Test
    void aLenientEcuStartsNoImageWithoutAReset() {
        String noReset = SEQUENCE.replace("- send: 11 01\n", "- send: 31 01 AB CD\n");

        assertThat(Simulation.run(reflash("uds: lenient", "", noReset))
                        .verdict()
                        .isUpdated())
                .isFalse();
    }
}
