package otasim.sim.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.sim.rig.Cars.ecu;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.TearModel;
import otasim.gateway.schedule.ScheduleEvent;
import otasim.gateway.update.Reply;
import otasim.gateway.update.UpdateEvent;
import otasim.link.bus.BusEvent;
import otasim.link.event.Event;
import otasim.link.uds.Service;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.EcuResult;
import otasim.sim.result.TimeSpent;
import otasim.sim.result.VehicleEcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

class VehicleRunTest {
    private static final String THREE = "ecus:\n" + ecu("a", 24, "") + ecu("b", 16, "") + ecu("c", 8, "");

    @TempDir
    Path folder;

    private final Map<String, byte[]> newImages = new HashMap<>();
    private final List<Event> heard = new ArrayList<>();

    private VehicleResult run(VehicleScenario scenario, FaultPlan faults) {
        scenario.simulated()
                .forEach(part -> newImages.put(
                        part.ecu().id(), part.scenario().newImage().flat()));
        return Simulation.run(scenario, faults, new RigListener() {
            @Override
            public TimedSink ecu(String id) {
                return (nanos, event) -> {
                    if (!(event instanceof BusEvent)) {
                        heard.add(event);
                    }
                };
            }
        });
    }

    private VehicleResult run(String yaml) {
        return run(Cars.scenario(folder, yaml), FaultPlan.NONE);
    }

    private void assertEveryImageRight(VehicleResult run) {
        assertThat(run.verdict()).isEqualTo(Verdict.UPDATED);
        assertThat(newImages)
                .isNotEmpty()
                .allSatisfy((id, image) -> assertThat(
                                run.ecu(id).simulated().orElseThrow().readBack())
                        .isEqualTo(image));
    }

    @ParameterizedTest
    @ValueSource(strings = {"can-50k", "isotp-500k"})
    void oneEcuAloneRunsExactlyAsASingleSimulation(String link) {
        VehicleScenario car = Cars.scenario(folder, "link: " + link + "\n" + THREE);
        FaultPlan faults =
                FaultPlan.ofCuts(List.of(new Cut(100_000_000, TearModel.RANDOM, Cut.Target.BOTH), Cut.at(600_000_000)));
        EcuResult single =
                Simulation.run(((EcuScenario.Simulated) car.ecus().get(1)).scenario(), faults, TimedSink.NONE);

        EcuResult alone = run(car.with(car.vehicle().only("b")), faults)
                .ecu("b")
                .simulated()
                .orElseThrow();

        assertThat(alone.powerCuts()).isEqualTo(2);
        assertThat(alone.time()).isEqualTo(single.time());
    }

    @Test
    void interleavingComesCloseToTheFloorAndSequentialTakesTheSum() {
        VehicleScenario car = Cars.scenario(folder, THREE);
        List<VehicleResult> alone = Stream.of("a", "b", "c")
                .map(id -> run(car.with(car.vehicle().only(id)), FaultPlan.NONE))
                .toList();
        long floor = Math.max(
                alone.stream().mapToLong(VehicleResult::busiestBusNanos).sum(),
                alone.get(0).totalNanos());

        VehicleResult interleaved = run(car, FaultPlan.NONE);
        VehicleResult sequential =
                Simulation.run(car.with(car.vehicle().with(Setup.DEFAULT.with(Settings.SEQUENTIAL, true))));

        assertEveryImageRight(interleaved);
        assertThat(interleaved.totalNanos()).isBetween(floor, Math.round(1.15 * floor));
        assertThat(sequential.totalNanos())
                .isEqualTo(alone.stream().mapToLong(VehicleResult::totalNanos).sum());
        assertThat(sequential.criticalPath()).containsExactly("a", "b", "c");
    }

    @Test
    void busesRunInParallelUnlessAnOrderJoinsThem() {
        String buses = "buses: {x: can-50k, y: can-50k}\necus:\n" + ecu("a", 16, ", bus: x");
        VehicleResult free = run(buses + ecu("b", 16, ", bus: y"));
        VehicleResult ordered = run(buses + ecu("b", 16, ", bus: y, after: a"));

        assertThat(free.ecus())
                .extracting(VehicleEcuResult::endNanos)
                .containsOnly(ordered.ecu("a").endNanos());
        assertThat(ordered.ecu("b").startNanos()).isEqualTo(ordered.ecu("a").endNanos());
        assertThat(ordered.criticalPath()).containsExactly("a", "b");
    }

    @Test
    void theBusGoesToTheEcuThatOthersWaitFor() {
        VehicleResult run = run("buses: {x: can-50k, y: can-50k}\necus:\n"
                + IntStream.range(0, 4)
                        .mapToObj(i -> ecu("rival" + i, 24, ", bus: x"))
                        .collect(Collectors.joining())
                + ecu("first", 16, ", bus: x")
                + "  - {id: long, bus: y, after: first, image_size: 64KiB}");

        assertThat(run.ecu("first").endNanos()).isLessThan(run.ecu("rival0").endNanos() / 2);
    }

    @Test
    void aFailureStopsOnlyThoseThatComeAfterIt() {
        VehicleScenario car = Cars.scenario(folder, THREE + ecu("d", 8, ", after: b") + ecu("e", 8, ", after: [a, d]"));

        VehicleResult run = run(
                car,
                new FaultPlan(List.of(), List.of(new FaultPlan.FailingBlock(0, Integer.MAX_VALUE, Optional.of("b")))));

        assertThat(run.ecus())
                .extracting(ecu -> ecu.runs().orElseThrow().name())
                .containsExactly("NEW", "NOTHING", "NEW", "OLD", "OLD");
        assertThat(run.ecu("e").release()).contains("synthetic v2");
        assertThat(run.ecu("e").verdict().reason()).contains("'d' must come first");
        assertThat(run.ecu("e").busNanos()).isZero();
        assertThat(run.verdict().reason()).startsWith("b: flash block 0");
    }

    @Test
    void theEcuThatFailedItsSelfTestIsNamedNotItsGroupOrThoseLeftAlone() {
        String brakes = ecu("left", 4, ", group: brakes") + ecu("right", 4, ", group: brakes, self_test: fail");
        String cause = "right: the new application did not pass its self-test";

        VehicleResult run = Simulation.runAndExplain(
                Cars.scenario(folder, "ecus:\n" + ecu("lamp", 4, ", after: left") + brakes),
                FaultPlan.NONE,
                RigListener.NONE);

        assertThat(run.verdict())
                .isEqualTo(
                        new Verdict(Verdict.Outcome.FAILED, Optional.empty(), cause + ", and 'lamp' was left alone"));
        assertThat(run.explanation().orElseThrow().ecu()).contains("right");
        assertThat(run.ecu("left").verdict().reason()).contains("the group 'brakes'");
        assertThat(run("ecus:\n" + brakes).verdict().reason()).isEqualTo(cause);
    }

    @Test
    void anEcuWithSizesOnlyFailsNoSelfTestAndSoHoldsNobodyUp() {
        VehicleResult run =
                run("ecus:\n  - {id: sized, image_size: 2KiB, self_test: fail}\n" + ecu("lamp", 2, ", after: sized"));

        assertThat(run.verdict()).isEqualTo(Verdict.UPDATED);
    }

    @Test
    void anEcuThatWasLeftAloneIsNotOnTheCriticalPath() {
        VehicleResult run =
                run("ecus:\n" + ecu("lamp", 2, ", after: door") + ecu("door", 2, ", rollback: true, self_test: fail"));

        assertThat(run.criticalPath()).containsExactly("door");
    }

    @Test
    void aCutStrikesOnlyWhomItNames() {
        VehicleScenario car = Cars.scenario(folder, THREE);

        VehicleResult run = run(
                car,
                FaultPlan.ofCuts(List.of(
                        new Cut(1_000_000_000, TearModel.WEAK, Cut.Target.ECU, Optional.of("b")),
                        new Cut(2_000_000_000, TearModel.ECC, Cut.Target.BOTH))));

        assertEveryImageRight(run);
        assertThat(run.ecus())
                .extracting(ecu -> ecu.simulated().orElseThrow().powerCuts())
                .containsExactly(1, 2, 1);
        assertThat(heard).filteredOn(EcuEvent.PowerLost.class::isInstance).hasSize(4);
    }

    @ParameterizedTest
    @CsvSource({"can-50k, 50k", "can-50k, 10k", "isotp-500k, 50k", "isotp-500k, 5k"})
    void aHundredEcusOnASlowBusLoseNoSessionAndNoRequest(String link, String bitRate) {
        Cars.write(folder, "slow.yaml", "extends: " + link + "\nbit_rate: " + bitRate);

        VehicleResult run = run("link: slow.yaml\necus:\n"
                + IntStream.range(0, 100)
                        .mapToObj(i -> ecu("e" + i, i % 25 == 0 ? 16 : 2, ""))
                        .collect(Collectors.joining()));

        assertEveryImageRight(run);
        assertThat(heard).noneMatch(UpdateEvent.AttemptAbandoned.class::isInstance);
        assertThat(heard)
                .noneMatch(event -> event instanceof UpdateEvent.Replied replied
                        && replied.reply() instanceof Reply.Silence
                        && replied.request()[0] != Service.READ_DATA.id());
        assertThat((double) run.busiestBusNanos() / run.totalNanos()).isGreaterThan(0.95);
    }

    @Test
    void anEcuThatWaitsLongerThanS3IsKeptInItsSession() {
        VehicleResult run =
                run("ecus:\n" + ecu("small", 8, "") + ecu("x", 24, ", method: full") + ecu("y", 24, ", method: full"));

        assertEveryImageRight(run);
        assertThat(heard).filteredOn(ScheduleEvent.KeptAlive.class::isInstance).hasSizeGreaterThan(2);
        assertThat(heard).noneMatch(UpdateEvent.AttemptAbandoned.class::isInstance);
    }

    @ParameterizedTest
    @ValueSource(strings = {"can-50k", "isotp-500k"})
    void framesThatAreLostOrDoubledSpoilNoImage(String link) {
        Cars.write(
                folder, "rough.yaml", "extends: " + link + "\nfaults: {lost: 0.5%, duplicated: 1%, corrupted: 0.02%}");

        assertEveryImageRight(run("link: rough.yaml\n" + THREE + "  - {id: s, image_size: 4KiB}"));
    }

    @Test
    void othersUseThePausesThatStMinLeaves() {
        Cars.write(folder, "gaps.yaml", "extends: isotp-500k\nisotp: {st_min: 5ms}");
        VehicleScenario car = Cars.scenario(folder, "link: gaps.yaml\n" + THREE);

        assertThat(run(car, FaultPlan.NONE).totalNanos())
                .isLessThan(Math.round(1.05
                        * run(car.with(car.vehicle().only("a")), FaultPlan.NONE).totalNanos()));
    }

    @Test
    void anEcuWithSizesOnlyTakesWhatTheFormulaSaysAndOccupiesTheBus() {
        String sized = "  - {id: s, image_size: 1MiB, patch_size: 40KiB, decode_time: 30s}\n";
        VehicleResult alone = run("ecus:\n" + sized);
        TimeSpent formula = alone.ecu("s").time();
        VehicleResult shared = run(THREE + sized);

        assertThat(alone.totalNanos()).isCloseTo(formula.total(), Percentage.withPercentage(3));
        assertThat(shared.ecu("s").busNanos())
                .isCloseTo(formula.request() + formula.response(), Percentage.withPercentage(5));
        assertThat(shared.ecu("a").endNanos()).isGreaterThan(run(THREE).ecu("a").endNanos());
    }

    @Test
    void anEcuWithSizesOnlyResumesAfterACutOfTheCar() {
        VehicleScenario car = Cars.scenario(folder, "ecus: [{id: s, image_size: 64KiB}]");
        long uncutNanos = run(car, FaultPlan.NONE).totalNanos();

        VehicleResult run =
                run(car, FaultPlan.ofCuts(List.of(new Cut(uncutNanos / 2, TearModel.PARTIAL, Cut.Target.BOTH))));

        assertThat(run.verdict().isUpdated()).isTrue();
        assertThat(run.totalNanos()).isBetween(uncutNanos, uncutNanos + uncutNanos / 10);
    }
}
