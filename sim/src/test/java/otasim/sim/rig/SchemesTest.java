package otasim.sim.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.Extents;
import otasim.delta.method.Method;
import otasim.ecu.Ecu;
import otasim.ecu.Factory;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.FlashArray;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.TearModel;
import otasim.gateway.update.UpdateEvent;
import otasim.gateway.update.UpdateResult;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanBus;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.link.uds.PatchMode;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.parallel.Progress;
import otasim.sim.result.Running;
import otasim.sim.result.SweepResult;
import otasim.sim.result.TimeSpent;
import otasim.sim.result.VehicleResult;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.sweep.Sweep;
import otasim.sim.sweep.SweepListener;
import otasim.sim.sweep.SweepPlan;
import otasim.sim.vehicle.Vehicle;

class SchemesTest {
    @TempDir
    Path folder;

    /** Such as {@code "install=background rollback=true"}. */
    static Scenario scenario(String settings, Method method, int bytes) {
        Setup setup = Setup.DEFAULT;
        for (String setting : settings.strip().split(" +", -1)) {
            String[] sides = setting.split("=", 2);
            setup = setup.withText(Settings.named(sides[0]), sides[1]);
        }
        return Scenarios.of(setup, method, bytes);
    }

    static SweepResult assertClean(VehicleScenario scenario, SweepPlan plan) {
        SweepResult result = Sweep.run(scenario, plan, List.of(), SweepListener.NONE);
        assertThat(result.causes().stream()
                        .map(cause -> cause.runs() + " of " + cause.simplest().verdict()
                                + cause.simplest().run().cuts().stream()
                                        .limit(30)
                                        .map(Cut::argument)
                                        .toList() + cause.kinds()))
                .isEmpty();
        return result;
    }

    @ParameterizedTest
    @CsvSource({
        "install=background, UPDATED",
        "install=background rollback=true, UPDATED",
        "install=background staging=ram ecu=s32k144, UPDATED",
        "rollback=true self-test=fail, ROLLED_BACK",
        "rollback=true self-test=hang install=background, ROLLED_BACK",
        "rollback=true self-test=fail method=full sequence=iso14229, ROLLED_BACK",
        "self-test=fail, UNRECOVERABLE",
        "install=dual-bank ecu=stm32g4, UPDATED",
        "install=dual-bank ecu=aurix-tc3xx link=canfd-2m, UPDATED",
        "install=dual-bank ecu=aurix-tc3xx self-test=fail, ROLLED_BACK",
        "install=dual-bank ecu=stm32g4 self-test=hang sequence=iso14229, ROLLED_BACK"
    })
    void eachSchemeEndsAsItsSelfTestSays(String settings, Verdict.Outcome outcome) {
        Scenario scenario = scenario(settings, settings.contains("full") ? Method.FULL : Method.TUNED, 20_000);

        VehicleResult run = Simulation.run(VehicleScenario.ofOne(scenario));

        assertThat(run.verdict().outcome()).as(run.verdict().reason()).isEqualTo(outcome);
        assertThat(run.ecus().get(0).runs())
                .contains(Map.of(Verdict.Outcome.UPDATED, Running.NEW, Verdict.Outcome.ROLLED_BACK, Running.OLD)
                        .getOrDefault(outcome, Running.NOTHING));
    }

    @Test
    void theApplicationStopsForLessInTheBackgroundAndOnlyForAResetWithTwoBanks() {
        TimeSpent inPlace =
                Simulation.run(scenario("ecu=stm32g4", Method.TUNED, 20_000)).time();
        TimeSpent background = Simulation.run(scenario("ecu=stm32g4 install=background", Method.TUNED, 20_000))
                .time();
        TimeSpent dualBank = Simulation.run(scenario("ecu=stm32g4 install=dual-bank", Method.TUNED, 20_000))
                .time();

        assertThat(inPlace.outOfService()).isBetween(inPlace.total() - 200_000_000, inPlace.total());
        assertThat(inPlace.deferred()).isZero();
        assertThat(background.outOfService()).isLessThan(inPlace.outOfService()).isGreaterThan(background.program());
        assertThat(background.deferred()).isPositive();
        assertThat(dualBank.outOfService()).isEqualTo(dualBank.boot());
    }

    @ParameterizedTest
    @CsvSource({
        "sequence=iso14229 install=background, true",
        "sequence=iso14229 install=dual-bank ecu=stm32g4, true",
        "sequence=iso14229, false",
        "sequence=otasim install=background, false"
    })
    void aSequenceWhoseStepsAreLeftOutIsPointedOut(String settings, boolean isPointedOut) {
        String notes = scenario(settings, Method.WIDE_BLOCK, 2_000).imageNotes().sentences();

        assertThat(notes.contains("only its unlock step is used")).isEqualTo(isPointedOut);
    }

    @Test
    void noChangedBitTurnsAnUpdateIntoAWayBackOrAWayBackIntoAnUpdate() {
        for (PatchMode.Trial trial : PatchMode.Trial.values()) {
            PatchMode sent = PatchMode.DEFAULT.with(trial);
            assertThat(PatchMode.ofFormat(sent.format())).contains(sent);
            assertThat(IntStream.range(0, Byte.SIZE)
                            .mapToObj(bit -> PatchMode.ofFormat(sent.format() ^ 1 << bit))
                            .flatMap(Optional::stream))
                    .allMatch(heard -> heard.reportedId(1) == sent.reportedId(1));
        }
    }

    @Test
    void aRangeThatIsProtectedOnlyAfterTheFactoryIsInBothBanks() {
        Scenario open = scenario("ecu=stm32g4 install=dual-bank", Method.WIDE_BLOCK, 9_000);
        Setup guarded = open.setup().withText(Settings.PROTECT, "0x08000000:0x08000800");
        PlacedImage application = open.newImage().without(Extents.of(0, 0x800), 0xFF);

        Rig rig = Scenarios.start(
                Scenario.of(guarded, Method.WIDE_BLOCK, open.oldImage(), application),
                Factory.program(open.setup().ecu(), open.oldImage()));

        assertThat(rig.runToEnd()).isEqualTo(Verdict.UPDATED);
    }

    @Test
    void anOldImageThatTheNewOneOnlyExtendsIsWhatRunsAfterTheWayBack() {
        Scenario any = scenario("ecu=stm32g4 rollback=true self-test=fail", Method.BLOCK, 9_000);
        PlacedImage shorter = PlacedImage.raw(Arrays.copyOf(any.newImage().flat(), 4_096));

        VehicleResult run =
                Simulation.run(VehicleScenario.ofOne(Scenario.of(any.setup(), Method.BLOCK, shorter, any.newImage())));

        assertThat(run.verdict().outcome()).isEqualTo(Verdict.Outcome.ROLLED_BACK);
        assertThat(run.ecus().get(0).runs()).contains(Running.OLD);
    }

    @ParameterizedTest
    @CsvSource({
        "install=background, UPDATED",
        "install=dual-bank, UPDATED",
        "install=dual-bank self-test=fail, ROLLED_BACK",
        "install=background rollback=true self-test=fail, ROLLED_BACK"
    })
    void equalImagesTakeEveryScheme(String settings, Verdict.Outcome outcome) {
        Scenario any = scenario("ecu=stm32g4 " + settings, Method.BLOCK, 3_000);

        Verdict verdict = Simulation.run(Scenario.of(any.setup(), Method.BLOCK, any.oldImage(), any.oldImage()))
                .verdict();

        assertThat(verdict.outcome()).as(verdict.reason()).isEqualTo(outcome);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "rollback=false",
                "rollback=true self-test=fail",
                "install=background",
                "install=dual-bank self-test=fail"
            })
    void aBusThatChangesBitsIsBlamedIfItEndsAnUpdate(String settings) {
        Scenario made = scenario("ecu=stm32g4 corrupt-frames=3% " + settings, Method.WIDE_BLOCK, 2_000);

        assertThat(LongStream.range(0, Integer.getInteger("otasim.cases", 300))
                        .mapToObj(seed -> Map.entry(
                                seed,
                                Simulation.run(made.with(made.setup().with(Settings.SEED, seed)))
                                        .verdict()))
                        .filter(run -> !run.getValue().isAsExpected()))
                .allMatch(run -> run.getValue().reason().contains("bus"));
    }

    @Test
    void whatDoesNotFitTheStoreIsStreamedDuringTheStop() {
        Scenario scenario = scenario("install=background", Method.FULL, 50_000);

        List<UpdateEvent.TransferStarted> transfers =
                Scenarios.eventsOf(UpdateEvent.TransferStarted.class, scenario, FaultPlan.NONE);

        assertThat(Simulation.run(scenario).verdict()).isEqualTo(Verdict.UPDATED);
        assertThat(transfers)
                .extracting(UpdateEvent.TransferStarted::firstRecord)
                .containsExactly(0, 3);
    }

    @Test
    void aStoredPatchIsFinishedAfterACutWithNoGateway() {
        Scenario scenario = scenario("install=background", Method.TUNED, 20_000);
        VehicleScenario vehicle = VehicleScenario.ofOne(scenario);
        Rig rig = Rig.start(vehicle, Rig.devicesOf(vehicle, FaultPlan.NONE), RigListener.NONE);
        rig.cut(Scenarios.cutInRewrite(scenario, 1));
        VirtualClock clock = new VirtualClock();
        CanBus idleBus = new VirtualBus(clock, scenario.setup().link().bus(), 0, EventSink.NONE);
        Device alone = EmulatedEcu.holding(vehicle.simulated().get(0), Scenarios.memoryOf(rig))
                .connect(new Device.Wiring(clock, idleBus, EventSink.NONE, () -> {}));

        alone.startAfterOutage();
        clock.runAll();

        assertThat(alone.judge(new UpdateResult.Updated(false)).verdict()).isEqualTo(Verdict.UPDATED);
    }

    @Test
    void sparesThatWereErasedAtShutDownServeTheNextUpdateWhereverThatWasCut() {
        Scenario forth = scenario("install=background ecu=s32k144", Method.TUNED, 9_000);
        VehicleScenario first = VehicleScenario.ofOne(forth);
        VehicleScenario next =
                VehicleScenario.ofOne(Scenario.of(forth.setup(), Method.TUNED, forth.newImage(), forth.oldImage()));
        Rig rig = Rig.start(first, Rig.devicesOf(first, FaultPlan.NONE), RigListener.NONE);
        rig.runToEnd();
        FlashMemory memory = Scenarios.memoryOf(rig);
        List<FlashMemory> states = new ArrayList<>();
        Ecu.shutDown(first.ecus().get(0).ecu().config(), memory, event -> {
            if (event instanceof EcuEvent.FlashStarted started) {
                for (TearModel tear : TearModel.TEARING) {
                    states.add(memory.fork());
                    states.get(states.size() - 1).tear(started.activity().operation(), 0.5, tear, states.size());
                    states.get(states.size() - 1).ageByOneBoot();
                }
            }
        });
        ToLongFunction<FlashMemory> erasesFrom = flash -> {
            Rig second =
                    Rig.start(next, List.of(EmulatedEcu.holding(next.simulated().get(0), flash)), RigListener.NONE);
            assertThat(second.runToEnd()).isEqualTo(Verdict.UPDATED);
            FlashArray after = Scenarios.memoryOf(second).code();
            return IntStream.range(0, after.layout().blockCount())
                    .map(block -> after.eraseCount(block) - flash.code().eraseCount(block))
                    .sum();
        };

        assertThat(states.stream().mapToLong(erasesFrom).max().orElseThrow())
                .isGreaterThan(erasesFrom.applyAsLong(memory));
    }

    @ParameterizedTest
    @CsvSource({"install=dual-bank, has one bank", "install=background ecu=stm32f4, no data flash to spare"})
    void aPartThatLacksWhatASchemeNeedsIsRefused(String settings, String cause) {
        assertThatThrownBy(() -> scenario(settings, Method.TUNED, 2_000))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "install=background",
                "install=background ecu=s32k144 rollback=true self-test=fail",
                "rollback=true self-test=fail ecu=stm32g4 staging=ram",
                "install=dual-bank ecu=stm32g4 preserve=0x08000100:0x08000110",
                "install=dual-bank ecu=aurix-tc3xx self-test=hang"
            })
    void everySchemeSweepsClean(String settings) {
        assertClean(VehicleScenario.ofOne(scenario(settings, Method.TUNED, 5_000)), SweepPlan.of(1, 60));
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(strings = {"install=background rollback=true", "install=dual-bank"})
    void secondCutsAreSurvivedOnTheWayBackToo(String settings) {
        Scenario scenario = scenario(settings + " self-test=fail ecu=stm32g4 faults=weak", Method.TUNED, 3_000);

        SweepResult result =
                assertClean(VehicleScenario.ofOne(scenario), SweepPlan.of(2, 0).withoutSamples());

        assertThat(result.headline()).contains("ended with the old image");
    }

    private VehicleScenario group(String lastEcu) throws IOException {
        Scenario images = scenario("seed=1", Method.FULL, 5_000);
        Files.write(folder.resolve("old.bin"), images.oldImage().flat());
        Files.write(folder.resolve("new.bin"), images.newImage().flat());
        String both = "old: old.bin, new: new.bin, group: brakes";
        Path file = Cars.write(
                folder,
                "car.yaml",
                "ecus:\n- {id: a, " + both + "}\n- {id: b, ecu: stm32g4, install: dual-bank, " + both
                        + "}\n- {id: c, install: background, " + both + ", " + lastEcu + "}");
        return new PatchCache().scenarioOf(Vehicle.read(file.toString()), Progress.NONE);
    }

    @ParameterizedTest
    @CsvSource({"self_test: pass, NEW", "self_test: fail, OLD", "'self_test: hang, after: [a, b]', OLD"})
    void aGroupChangesTogetherThroughAnyStorm(String lastEcu, Running release) throws IOException {
        VehicleScenario car = group(lastEcu);

        assertThat(Simulation.run(car).ecus()).allMatch(ecu -> ecu.runs().equals(Optional.of(release)));
        assertThat(assertClean(car, SweepPlan.of(0, 30)).total().runs()).isEqualTo(30);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(strings = {"", ", group: lamps", ", group: brakes"})
    void thoseThatWaitForAFailedSelfTestMustStayOldThroughAnyStorm(String membership) throws IOException {
        String images = ", old: old.bin, new: new.bin" + membership;
        VehicleScenario car = group("self_test: fail}\n- {id: d, after: c" + images + "}\n- {id: e, after: d" + images);

        assertThat(Simulation.run(car).ecus()).allMatch(ecu -> ecu.runs().equals(Optional.of(Running.OLD)));
        assertThat(assertClean(car, SweepPlan.of(0, 10)).total().runs()).isEqualTo(10);
    }

    @Test
    void anEcuThatIsLeftAloneBehindASoundOneBreaksARule() throws IOException {
        Vehicle car = group("self_test: pass}\n- {id: d, after: c, old: old.bin, new: new.bin")
                .vehicle();
        Device.Finding updated = new Device.Finding(Verdict.UPDATED, Optional.of(Running.NEW));
        Device.Finding left = new Device.Finding(
                new Verdict(Verdict.Outcome.FAILED, Verdict.Rule.GAVE_UP, "x"), Optional.of(Running.OLD));

        assertThat(Expectations.check(car, List.of(updated, updated, updated, left), Set.of("d")))
                .endsWith(left);
    }

    @Test
    void aGroupThatIsLeftMixedBreaksARule() throws IOException {
        Vehicle car = group("self_test: fail").vehicle();
        Device.Finding back = new Device.Finding(
                new Verdict(Verdict.Outcome.ROLLED_BACK, Optional.empty(), "x"), Optional.of(Running.OLD));

        List<Device.Finding> findings = Expectations.check(
                car, List.of(new Device.Finding(Verdict.UPDATED, Optional.of(Running.NEW)), back, back), Set.of());

        assertThat(findings)
                .extracting(found -> found.verdict().rule())
                .containsExactly(Optional.of(Verdict.Rule.MIXED_GROUP), Optional.empty(), Optional.empty());
    }

    @Test
    void aMemberThatCannotBeProgrammedTakesTheOthersBack() throws IOException {
        FaultPlan worn = new FaultPlan(List.of(), List.of(FaultPlan.FailingBlock.parse("0@b")));

        VehicleResult run = Simulation.run(group("self_test: pass"), worn, RigListener.NONE);

        assertThat(run.ecus()).allMatch(ecu -> ecu.runs().equals(Optional.of(Running.OLD)));
        assertThat(run.verdict().reason()).contains("b: flash block 0 cannot be programmed");
    }
}
