package otasim.sim.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.Extents;
import otasim.delta.method.Method;
import otasim.delta.patch.RamBudget;
import otasim.ecu.Factory;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.profile.EcuProfile;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.Bottleneck;
import otasim.sim.result.EcuResult;
import otasim.sim.result.TimeSpent;
import otasim.sim.result.Verdict;
import otasim.sim.result.Wear;
import otasim.sim.scenario.Scenario;

class SimulationTest {
    private static final int IMAGE_BYTES = 150_000;
    private static final PatchMode IN_TURNS = new PatchMode(Staging.FLASH, false);
    private static final PatchMode IN_RAM = new PatchMode(Staging.RAM, true);

    private final Scenario scenario = Scenarios.of(Method.WIDE_BLOCK, IMAGE_BYTES);

    @ParameterizedTest
    @EnumSource
    void everyMethodInstallsByteForByteWithinTheBudget(Method method) {
        for (PatchMode mode : List.of(PatchMode.DEFAULT, IN_TURNS, IN_RAM)) {
            EcuResult result = Simulation.run(Scenarios.in(mode, Scenarios.of(method, 20_000)));

            assertThat(result.verdict()).as("%s", mode).isEqualTo(Verdict.UPDATED);
            assertThat(result.readBack())
                    .isEqualTo(Scenarios.of(method, 20_000).newImage().flat());
            assertThat(result.ramBytes()).isBetween(512, 7_680);
        }
    }

    @Test
    void thePublishedLinkCostsExactly111And63BitsAFrame() {
        EcuResult result = Simulation.run(scenario);

        assertThat(result.time().request()).isEqualTo(result.frames().request() * 111 * 20_000);
        assertThat(result.time().response()).isEqualTo(result.frames().response() * 63 * 20_000);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void busTimeIsWithinEightPercentOfTheFormula(boolean overlap) {
        Scenario large = Scenarios.in(new PatchMode(Staging.FLASH, overlap), Scenarios.of(Method.FULL, 10_500));
        long formulaNanos =
                large.setup().link().formula(large.patch().bytes().length).totalNanos();

        assertThat(Simulation.run(large).time().bus()).isBetween(formulaNanos, formulaNanos * 108 / 100);
    }

    @Test
    void inTurnsThePartsAddUpToTheTotal() {
        TimeSpent time = Simulation.run(Scenarios.in(IN_TURNS, scenario)).time();

        assertThat(time.total()).isCloseTo(time.bus() + ecuNanos(time), within(100_000_000L));
    }

    @Test
    void overlapSavesTimeButCannotBeatTheFloor() {
        TimeSpent overlapped = Simulation.run(scenario).time();

        assertThat(overlapped.total())
                .isBetween(
                        overlapped.floor(),
                        Simulation.run(Scenarios.in(IN_TURNS, scenario)).time().total() - 1_000_000_000);
    }

    @Test
    void aPartThatIsDeafWhileBusyCannotOverlap() {
        EcuProfile ecu = scenario.setup().ecu();
        EcuProfile deaf = new EcuProfile(
                ecu.name(),
                ecu.hardware(),
                ecu.codeFlash(),
                ecu.reserved(),
                ecu.dataFlash(),
                ecu.ramBudgetBytes(),
                ecu.stagingRamBytes(),
                ecu.cpu(),
                ecu.bootNanos(),
                false,
                ecu.bootloader(),
                ecu.diagnostics());

        assertThat(Simulation.run(scenario.with(scenario.setup().withEcu(deaf))).time())
                .isEqualTo(Simulation.run(Scenarios.in(IN_TURNS, scenario)).time());
    }

    @Test
    void flashTimeFollowsFromTheOperations() {
        EcuResult result = Simulation.run(Scenarios.in(IN_RAM, scenario));

        long smallBlocks = scenario.patch().blocks().stream()
                .filter(block -> block.index() < 8)
                .count();
        long largeBlocks = scenario.patch().blocks().size() - smallBlocks;
        assertThat(result.time().erase()).isEqualTo(smallBlocks * 39_000_000 + largeBlocks * 141_000_000);
        assertThat(result.time().program()).isEqualTo(result.wear().programmedBytes() / 256 * 625_000);
    }

    @Test
    void stagingRotatesOverTheSpareBlocks() {
        Wear wear = Simulation.run(scenario).wear();

        assertThat(wear.erases()).isGreaterThan(scenario.patch().blocks().size());
        assertThat(wear.maxBlockErases()).isOne();
        assertThat(wear.updatesUntilWorn())
                .hasValue(scenario.setup().ecu().codeFlash().enduranceCycles());
    }

    @Test
    void eachUpdateStagesInAnotherBlockThanTheLast() {
        Scenario there = Scenarios.of(Method.WIDE_BLOCK, 9_000);
        Scenario back = Scenario.of(there.setup(), Method.WIDE_BLOCK, there.newImage(), there.oldImage());
        FlashMemory memory = Factory.program(there.setup().ecu(), there.oldImage());
        for (int update = 0; update < 12; update++) {
            Rig rig = Scenarios.start(update % 2 == 0 ? there : back, memory);
            assertThat(rig.runToEnd()).isEqualTo(Verdict.UPDATED);
            memory = Scenarios.memoryOf(rig);
        }

        assertThat(IntStream.range(2, 70).map(memory.code()::eraseCount).max()).hasValue(1);
    }

    @Test
    void pausesBetweenFramesAreCountedAndBlamedOnTheBus(@TempDir Path folder) throws IOException {
        Path link = Files.writeString(folder.resolve("slow.yaml"), "extends: isotp-500k\nisotp:\n  st_min: 5ms\n");
        Scenario slow =
                Scenarios.of(Scenarios.setup("rh850-f1l", link.toString()).withMode(IN_TURNS), Method.FULL, 9_000);
        TimeSpent time = Simulation.run(slow).time();

        assertThat(time.total()).isCloseTo(time.transfer() + ecuNanos(time), within(100_000_000L));
        assertThat(Bottleneck.of(time)).isEqualTo(Bottleneck.BUS);
    }

    @Test
    void theSharedBuffersTakeWhatTheFormatPageSays() {
        assertThat(RamBudget.DEFAULT.totalBytes() - RamBudget.DEFAULT.decoderBytes())
                .isEqualTo(288 + 256 + 110);
    }

    @Test
    void unitsThatStayErasedAreNotProgrammed() {
        byte[] image = new byte[8_192];
        Arrays.fill(image, 256, 8_192, (byte) 0xFF);
        EcuResult result = Simulation.run(
                Scenario.of(Scenarios.DEFAULT, Method.FULL, scenario.oldImage(), PlacedImage.raw(image)));

        assertThat(result.readBack()).isEqualTo(image);
        assertThat(result.wear().programmedBytes()).isEqualTo(256);
        assertThat(result.wear().erases()).as("a stored block needs no staging").isOne();
    }

    @Test
    void anUnchangedImageErasesNothing() {
        EcuResult result = Simulation.run(
                Scenario.of(Scenarios.DEFAULT, Method.WIDE_BLOCK, scenario.oldImage(), scenario.oldImage()));

        assertThat(result.verdict()).isEqualTo(Verdict.UPDATED);
        assertThat(result.wear().erases()).isZero();
    }

    @Test
    void aGapBeforeTheImageIsNeitherSentNorReadBack() {
        byte[] flat = new byte[70_000];
        Arrays.fill(flat, 0, 65_536, (byte) 0xFF);
        PlacedImage placed = PlacedImage.raw(flat).with(flat, Extents.of(65_536, flat.length));
        EcuResult result = Simulation.run(Scenario.of(Scenarios.DEFAULT, Method.FULL, scenario.oldImage(), placed));

        assertThat(result.verdict()).isEqualTo(Verdict.UPDATED);
        assertThat(result.readBack()).isEqualTo(new byte[70_000 - 65_536]);
        assertThat(result.patchBytes()).isLessThan(5_000);
    }

    @Test
    void theSameInputsGiveTheSameRun() {
        FaultPlan faults = FaultPlan.ofCuts(List.of(Scenarios.cutInRewrite(scenario, 2)));

        assertThat(Simulation.run(scenario, faults, TimedSink.NONE).time())
                .isEqualTo(Simulation.run(scenario, faults, TimedSink.NONE).time());
    }

    @Test
    void ramStagingIsRefusedIfABlockDoesNotFit() {
        EcuProfile ecu = scenario.setup().ecu();
        EcuProfile cramped = new EcuProfile(
                ecu.name(),
                ecu.hardware(),
                ecu.codeFlash(),
                ecu.reserved(),
                ecu.dataFlash(),
                ecu.ramBudgetBytes(),
                16_384,
                ecu.cpu(),
                ecu.bootNanos(),
                true,
                ecu.bootloader(),
                ecu.diagnostics());

        assertThatThrownBy(() -> scenario.with(scenario.setup().withEcu(cramped).withMode(IN_RAM)))
                .hasMessageContaining("32,768")
                .hasMessageContaining("--staging flash");
    }

    /** All that the ECU does, one thing after another. */
    private static long ecuNanos(TimeSpent time) {
        return time.flash() + time.decode() + time.verify() + time.boot();
    }
}
