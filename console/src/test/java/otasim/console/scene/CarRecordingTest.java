package otasim.console.scene;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.console.show.CutList;
import otasim.console.show.Show;
import otasim.console.show.UpdateShow;
import otasim.gateway.update.UpdateEvent;
import otasim.gateway.update.UpdateResult;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.parallel.Progress;
import otasim.sim.result.VehicleEcuResult;
import otasim.sim.result.VehicleResult;
import otasim.sim.rig.PatchCache;
import otasim.sim.rig.RigListener;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.vehicle.Vehicle;

/** A car with two buses, a dependency, and an ECU of which only sizes are known. */
class CarRecordingTest {
    private static final String IMAGES =
            "method: block, old: {sample: v2, size: 20KiB}, new: {sample: v3, size: 20KiB}";

    private static VehicleScenario car;

    @BeforeAll
    static void makePatches(@TempDir Path folder) throws IOException {
        car = carOf(
                folder,
                "  - {id: first, bus: fast, " + IMAGES + "}",
                "  - {id: second, bus: slow, after: first, " + IMAGES + "}",
                "  - {id: guessed, bus: fast, image_size: 64KiB, patch_size: 2KiB}");
    }

    private static VehicleScenario carOf(Path folder, String... ecus) throws IOException {
        Path file = Files.writeString(
                folder.resolve("car.yaml"),
                "buses: {slow: can-50k, fast: isotp-500k}\necus:\n" + String.join("\n", ecus));
        return new PatchCache().scenarioOf(Vehicle.read(file.toString()), Progress.NONE);
    }

    private static Recording play(Cut... cuts) {
        return new UpdateShow(car, Show.Opening.atSpeed(1)).play(List.of(cuts));
    }

    private static EcuSummary ecu(Scene scene, String id) {
        return scene.buses().stream()
                .flatMap(bus -> bus.ecus().stream())
                .filter(ecu -> ecu.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void anEcuIsShownAsUpdatedExactlyFromItsEndThoughItsPatchWasSentBefore() {
        Recording recording = play();

        for (VehicleEcuResult result : Simulation.run(car).ecus()) {
            EcuSummary justBefore = ecu(recording.sceneAt(result.endNanos() - 1), result.id());

            assertThat(justBefore.sentBytes()).isEqualTo(justBefore.patchBytes());
            assertThat(justBefore.progress()).isEqualTo(EcuSummary.Progress.WORKING);
            assertThat(justBefore.status()).doesNotContain("%");
            assertThat(ecu(recording.sceneAt(result.endNanos()), result.id()).status())
                    .isEqualTo("Updated");
        }
    }

    @Test
    void anEcuSaysWhomItWaitsForAndItsBusIsIdleMeanwhile() {
        Scene scene = play().sceneAt(play().after(0, Recording.Stride.CHUNK));

        assertThat(ecu(scene, "second").status()).isEqualTo("Waits for first");
        assertThat(scene.buses())
                .extracting(bus -> bus.name() + " " + !bus.talksTo().isEmpty())
                .containsExactly("fast true", "slow false");
        assertThat(scene.ecus()).isEmpty();
    }

    @Test
    void theTimeOutOfServiceIsTheSimulations() {
        Cut cut = Cut.at(Simulation.run(car).ecu("first").endNanos() / 2);
        VehicleResult result = Simulation.run(car, FaultPlan.ofCuts(List.of(cut)), RigListener.NONE);
        Scene end = play(cut).sceneAt(Long.MAX_VALUE);

        for (String id : List.of("first", "second")) {
            assertThat(ecu(end, id).outOfServiceNanos())
                    .isEqualTo(result.ecu(id).time().outOfService());
        }
    }

    @Test
    void aCutOfOneEcuSurvivesAnAddressAndStrikesOnlyThatEcu() {
        List<Cut> odd = List.of(Cut.at(1).of(Optional.of("left, 100% @ße")), Cut.at(2));
        Scene scene = play(CutList.parse("1000:partial:ecu@first").get(0)).sceneAt(1_000);

        assertThat(CutList.parse(CutList.of(odd))).isEqualTo(odd);
        assertThat(ecu(scene, "first").status()).isEqualTo("No power");
        assertThat(ecu(scene, "second").status()).isEqualTo("Waits for first");
    }

    @Test
    void anyEcuCanBeLookedIntoOnItsOwnBus() {
        Scene second = play().zoomedInto("second").orElseThrow().sceneAt(Long.MAX_VALUE);
        Scene guessed = play().zoomedInto("guessed").orElseThrow().sceneAt(Long.MAX_VALUE);

        assertThat(second.bus().name()).isEqualTo("can-50k");
        assertThat(second.bus().messages()).extracting(BusCard.Message::ecu).containsOnly("second");
        assertThat(second.ecus().get(0).blocks())
                .extracting(EcuCard.Block::state)
                .contains(EcuCard.BlockState.NEW);
        assertThat(guessed.ecus().get(0).banks()).isEmpty();
        assertThat(guessed.caption().why()).contains("formula").doesNotContain("read back");
        assertThat(play().zoomedInto("absent")).isEmpty();
    }

    @Test
    void anEcuWaitsOnlyForThoseThatHaveNotEndedAndForTheirGroups(@TempDir Path folder) throws IOException {
        VehicleScenario grouped = carOf(
                folder,
                "  - {id: quick, bus: fast, group: pair, " + IMAGES + "}",
                "  - {id: tardy, bus: slow, group: pair, " + IMAGES + "}",
                "  - {id: last, bus: fast, after: quick, " + IMAGES + "}");
        Recording recording = new UpdateShow(grouped, Show.Opening.atSpeed(1)).play(List.of());
        Scene scene = recording.sceneAt(Simulation.run(grouped).ecu("quick").endNanos());

        assertThat(ecu(scene, "quick").status()).isEqualTo("Updated");
        assertThat(ecu(scene, "last").status()).isEqualTo("Waits for tardy");
        assertThat(scene.caption().why()).endsWith("The ECU last must wait for tardy.");
    }

    @Test
    void aCarThatFailsIsToldOfAsACar(@TempDir Path folder) throws IOException {
        String pair = "bus: slow, group: pair, ecu: stm32g4, install: dual-bank, " + IMAGES;
        VehicleScenario failing = carOf(
                folder,
                "  - {id: sound, " + pair + "}",
                "  - {id: faulty, self_test: fail, " + pair + "}",
                "  - {id: later, bus: fast, after: sound, " + IMAGES + "}",
                "  - {id: apart, bus: fast, " + IMAGES + "}");
        Recording recording = new UpdateShow(failing, Show.Opening.atSpeed(1)).play(List.of());
        Recording faulty = recording.zoomedInto("faulty").orElseThrow();
        long backNanos = faulty.firstNanos(event ->
                        event instanceof UpdateEvent.Finished end && end.result() instanceof UpdateResult.RolledBack)
                .orElseThrow();
        Caption last = recording.sceneAt(Long.MAX_VALUE).caption();

        assertThat(recording.sceneAt(backNanos).caption().what()).startsWith("The gateway chooses what comes next");
        assertThat(faulty.sceneAt(backNanos).caption().what()).startsWith("Rolled back");
        assertThat(last.what()).endsWith("(later)");
        assertThat(last.why()).startsWith("It was left alone").endsWith("Updated: 1 of 4 ECUs.");
    }
}
