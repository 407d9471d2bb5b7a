package otasim.sim.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.Extents;
import otasim.delta.method.Method;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.TearModel;
import otasim.ecu.profile.Bootloader;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.Coverage;
import otasim.sim.result.CutClass;
import otasim.sim.result.SweepRun;
import otasim.sim.result.Verdict;
import otasim.sim.rig.Scenarios;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.TimedSink;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

class SamplesTest {
    private static final Scenario SMALL = Scenarios.of(Scenarios.setup("s32k144", "can-50k"), Method.WIDE_BLOCK, 5_000);
    private static final Set<CutClass> SAMPLED = EnumSet.range(CutClass.DURING_RECOVERY, CutClass.AGED);

    @Test
    void theDefaultSweepHasEverySampleAndEachEndsAsItsReplayDoes() {
        Map<CutClass, List<SweepRun>> kinds =
                SweepTest.runs(SMALL, SweepPlan.of(1, 0)).stream().collect(Collectors.groupingBy(SweepRun::cutClass));

        assertThat(kinds.keySet()).containsAll(SAMPLED);
        for (CutClass kind : SAMPLED) {
            Scenario scenario = SMALL.with(SMALL.setup().with(Settings.AGED, kind == CutClass.AGED));
            long uncutNanos = Simulation.run(scenario).time().total();
            assertThat(kinds.get(kind)).allMatch(run -> run.verdict().isUpdated());
            for (SweepRun run : Samples.evenly(kinds.get(kind), 5)) {
                List<Cut> typed = run.cuts().stream()
                        .map(cut -> Cut.parse(cut.argument()))
                        .toList();
                assertThat(Simulation.run(scenario, FaultPlan.ofCuts(typed), TimedSink.NONE)
                                .time()
                                .total())
                        .as("%s", typed)
                        .isEqualTo(uncutNanos + run.extraNanos());
            }
        }
    }

    @Test
    void onlyTheChosenFaultsAreTriedAndTheCoverageNamesTheRest() {
        Scenario eccOnly = SMALL.with(SMALL.setup().withText(Settings.FAULTS, "ecc"));
        List<Cut> cuts = SweepTest.runs(eccOnly, SweepPlan.of(1, 10)).stream()
                .flatMap(run -> run.cuts().stream())
                .toList();
        Coverage coverage =
                SweepTest.sweep(eccOnly, SweepPlan.of(1, 0), SweepListener.NONE).coverage();

        assertThat(cuts)
                .allMatch(cut -> cut.tear() == TearModel.ECC
                        && cut.target() != Cut.Target.FLASH
                        && cut.decayAddress().isEmpty());
        assertThat(coverage.tearModels().reached()).containsExactly("ecc");
        assertThat(coverage.tearModels().notReached()).contains(new Coverage.Gap("late", "--depth 1 --faults late"));
        assertThat(coverage.conditions().reached()).containsExactly("aged-flash", "journal-wrap", "second-cut");
    }

    @Tag("long")
    @Test
    void eachOptionThatTheCoverageNamesReachesWhatItSays() {
        Scenario scenario = Scenarios.of(Method.WIDE_BLOCK, 9_000);
        Coverage bare = SweepTest.sweep(
                        scenario.with(scenario.setup().withText(Settings.FAULTS, "none")),
                        SweepPlan.of(1, 0).withoutSamples(),
                        SweepListener.NONE)
                .coverage();
        List<Coverage.Gap> gaps =
                aspects(bare).flatMap(aspect -> aspect.notReached().stream()).toList();

        assertThat(gaps).hasSizeGreaterThan(12);
        gaps.stream().collect(Collectors.groupingBy(Coverage.Gap::option)).forEach((option, reachable) -> {
            Setup setup = Setup.DEFAULT.withText(Settings.FAULTS, "partial");
            int depth = 1;
            for (String word : option.substring(2).split(" --", -1)) {
                String[] parts = (word + " true").split(" ", -1);
                depth = parts[0].equals("depth") ? Integer.parseInt(parts[1]) : depth;
                setup = parts[0].equals("depth") ? setup : setup.withText(Settings.named(parts[0]), parts[1]);
            }
            Coverage coverage = SweepTest.sweep(
                            Scenarios.of(setup, setup.get(Settings.METHOD).get(0), 9_000),
                            SweepPlan.of(depth, 0),
                            SweepListener.NONE)
                    .coverage();
            assertThat(aspects(coverage).flatMap(aspect -> aspect.reached().stream()))
                    .as(option)
                    .containsAll(reachable.stream().map(Coverage.Gap::name).toList());
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"rh850-f1l", "s32k144"})
    void anAgedJournalWrapsWithinTheFirstBootsOfTheUpdate(String ecu) {
        Scenario aged =
                Scenarios.of(Scenarios.setup(ecu, "can-50k").with(Settings.AGED, true), Method.WIDE_BLOCK, 5_000);
        int firstBlock = Scenarios.eventsOf(EcuEvent.FlashStarted.class, aged, FaultPlan.NONE)
                .get(0)
                .activity()
                .operation()
                .block();

        assertThat(firstBlock).isEqualTo(aged.setup().ecu().dataFlash().layout().blockCount() - 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"preserve", "protect"})
    void flashIsAgedThoughTheImagesDifferInItsGuardedBytes(String guard) {
        Setup aged = SMALL.setup().with(Settings.AGED, true).withText(Settings.named(guard), "0:0x1000");
        PlacedImage application = SMALL.newImage().without(Extents.of(0, 0x1000), 0xFF);

        assertThat(Simulation.run(Scenario.of(aged, Method.WIDE_BLOCK, SMALL.oldImage(), application))
                        .verdict())
                .isEqualTo(Verdict.UPDATED);
    }

    @ParameterizedTest
    @CsvSource({"0x100, 0", "0, 0x100", "0, 0x1000", "0x1000, 0"})
    void flashIsAgedThoughTheImagesStartAtDifferentAddresses(int oldStart, int newStart) {
        Scenario aged = Scenario.of(
                SMALL.setup().with(Settings.AGED, true),
                Method.WIDE_BLOCK,
                SMALL.oldImage().without(Extents.of(0, oldStart), 0xFF),
                SMALL.newImage().without(Extents.of(0, newStart), 0xFF));

        assertThat(Simulation.run(aged).verdict()).isEqualTo(Verdict.UPDATED);
    }

    @Test
    void aWayBackToAnImageThatTheUpdateLeavesAloneIsRefusedWithThatReason() {
        assertThatThrownBy(() -> Scenario.of(
                        SMALL.setup().withText(Settings.ROLLBACK, "true"),
                        Method.WIDE_BLOCK,
                        SMALL.oldImage().without(Extents.of(0x1000, 0x2000), 0xFF),
                        SMALL.newImage().without(Extents.of(0, 0x1000), 0xFF)))
                .hasMessageContaining("OLD lies wholly below NEW");
    }

    @Test
    void aBootloaderThatFailsWhileItsFlashIsAgedSaysSo() {
        Scenario unsafe = Scenarios.withBootloader(Bootloader.NO_JOURNAL, SMALL);

        Verdict verdict = Simulation.run(unsafe.with(unsafe.setup().with(Settings.AGED, true)))
                .verdict();

        assertThat(verdict.outcome()).isEqualTo(Verdict.Outcome.CORRUPT_BOOT);
        assertThat(verdict.reason()).contains("earlier update", "after a cut while erasing application block");
    }

    @Tag("long")
    @Test
    void preservedBytesOutliveEverySample() {
        Setup setup = Setup.DEFAULT.withText(Settings.PRESERVE, "0x100:0x110");

        SweepTest.assertClean(Scenarios.of(setup, Method.WIDE_BLOCK, 5_000), SweepPlan.of(1, 50));
    }

    @Test
    void aDecayOutsideTheFlashOrWithoutAnOutageIsRefused() {
        assertThatThrownBy(() -> Simulation.run(
                        SMALL, FaultPlan.ofCuts(List.of(Cut.parse("1s:decay=0x70000000"))), TimedSink.NONE))
                .hasMessageContaining("not in the flash of s32k144");
        assertThatThrownBy(() -> Cut.parse("1s:flash:decay=0")).hasMessageContaining("Leave out 'flash'");
    }

    private static Stream<Coverage.Aspect> aspects(Coverage coverage) {
        return Stream.of(coverage.routes(), coverage.bootDecisions(), coverage.tearModels(), coverage.conditions());
    }
}
