package otasim.workbench.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import otasim.gateway.campaign.InstallTime;
import otasim.gateway.status.GatewayEvent;
import otasim.workbench.cli.Cli;

class VehiclePackageTest extends InGarage {
    @BeforeEach
    void bodyComesAfterDoor() {
        garage.slots = List.of(
                Garage.slot(Optional.of("body"), 0, List.of("door")),
                Garage.slot(Optional.of("seat"), 1, List.of()),
                Garage.slot(Optional.of("door"), 2, List.of()));
    }

    @Test
    void ecusAreInterleavedAndKeepTheirOrder() throws IOException {
        garage.startEcus("body", "seat", "door");
        garage.startGateway();

        garage.install(pack(1));

        List<String> senders = garage.eventsOf(GatewayEvent.Progressed.class).stream()
                .map(event -> event.progress().ecu())
                .toList();
        assertThat(senders.indexOf("body")).isGreaterThan(senders.lastIndexOf("door"));
        assertThat(senders.indexOf("seat")).isLessThan(senders.lastIndexOf("door"));
        assertThat(senders.indexOf("door")).isLessThan(senders.lastIndexOf("seat"));
        garage.assertFlashHolds("body", 2);
        garage.assertFlashHolds("seat", 3);
        garage.assertFlashHolds("door", 4);
    }

    @Test
    void anAbsentOrFailingEcuHoldsUpOnlyThoseAfterIt() throws IOException {
        garage.startEcus("body", "seat");
        garage.startGateway();
        garage.gateway().campaigns().offer(pack(2), "a test", InstallTime.NOW, Duration.ofMinutes(1));
        garage.install(garage.pack(3, 4, 3, "--target", "seat"));
        assertThat(garage.get("/campaigns/1").findValuesAsString("state"))
                .containsExactly("waiting", "queued", "installed", "waiting");

        garage.stopEcus();
        garage.startEcus("body", "seat", "door");

        assertThat(garage.awaitEnd(1).findValuesAsString("reason")).containsExactly("blocked", "wrong_base");
        garage.assertFlashHolds("body", 1);
        garage.assertFlashHolds("seat", 4);
    }

    @Test
    void anEcuInAnothersPlaceIsNamed() {
        garage.startEcus("seat");
        garage.startGateway();

        Garage.await(() -> garage.get("/ecus").at("/ecus/0").has("problem"));

        assertThat(garage.get("/ecus").at("/ecus/0/problem").asString()).contains("'seat' answers");
        assertThat(garage.get("/ecus").at("/ecus/0/online").asBoolean()).isFalse();
    }

    @Test
    void packLosesNoInputAndIgnoresNoOption() throws IOException {
        Path file = pack(1);
        Path car = garage.folder.resolve("car.yaml");

        assertThat(Cli.succeed("inspect", file, "--json").json().findValuesAsString("ecu"))
                .containsExactly("body", "seat", "door");
        Cli.succeed("pack", "--vehicle", car, "--release", 2, "--key", garage.key, "-o", file, "--method", "tiny");
        assertThat(Cli.succeed("inspect", file).out()).containsSubsequence("by tiny", "by tiny", "by tiny");
        for (Path input : List.of(garage.key, car, garage.image(3))) {
            assertThat(Cli.run("pack", "--vehicle", car, "--release", 2, "--key", garage.key, "-o", input)
                            .refusal())
                    .contains("also an input");
        }
    }

    private Path pack(int doorsBase) throws IOException {
        Path car = Files.writeString(garage.folder.resolve("car.yaml"), """
            link: canfd-2m
            ecus:
              - {id: body, method: block, old: v1.bin, new: v2.bin}
              - {id: seat, method: block, old: v1.bin, new: v3.bin}
              - {id: door, method: block, old: v%d.bin, new: v4.bin}
              - {id: light, image_size: 64KiB}
            """.formatted(doorsBase));
        Path file = garage.folder.resolve("car.ota");
        assertThat(Cli.succeed("pack", "--vehicle", car, "--release", 2, "--key", garage.key, "-o", file)
                        .err())
                .contains("'light' has no new image");
        return file;
    }
}
