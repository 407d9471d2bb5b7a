package otasim.workbench.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import otasim.gateway.campaign.InstallTime;
import otasim.gateway.network.EcuPort;
import otasim.gateway.network.Lease;

class GatewayIntakeTest extends InGarage {
    @BeforeEach
    void start() {
        garage.start();
    }

    @Test
    void fiftyUploadsAtOnceEachGetTheirAnswer() throws Exception {
        Path good = garage.pack(1, 2, 2, "--fallback");
        Path bad = garage.pack(1, 2, 2, "--fallback", "--target", "door");
        ExecutorService clients = Executors.newFixedThreadPool(50);
        List<Callable<Integer>> uploads = IntStream.range(0, 50)
                .<Callable<Integer>>mapToObj(i ->
                        () -> garage.upload(i % 5 == 0 ? bad : good, "").status())
                .toList();
        Map<Integer, Integer> statuses = new HashMap<>();
        for (Future<Integer> status : clients.invokeAll(uploads)) {
            statuses.merge(status.get(), 1, Integer::sum);
        }
        clients.shutdown();

        assertThat(statuses).isEqualTo(Map.of(201, 1, 200, 39, 422, 10));
        assertThat(garage.awaitEnd(1).get("state").asString()).isEqualTo("installed");
        assertThat(garage.get("/campaigns").get("campaigns")).hasSize(1);
        Garage.await(() -> garage.folder.resolve("gateway/incoming").toFile().list().length == 0);
    }

    @Test
    void aMisspeltQueryInstallsNothing() {
        Path file = garage.pack(1, 2, 2);

        assertThat(garage.upload(file, "?instal=later").status()).isEqualTo(400);
        assertThat(garage.upload(file, "?install=tonight").status()).isEqualTo(400);
        assertThat(garage.ask("GET", "/campaigns/latest").status()).isEqualTo(404);
        assertThat(garage.packageStates()).isEmpty();
    }

    @Test
    void theEventStreamFollowsAnUpdate() {
        try (Stream<String> lines = garage.eventLines()) {
            garage.upload(garage.key, "");
            garage.upload(garage.pack(1, 2, 2), "");

            assertThat(lines.takeWhile(line -> !(line.contains("\"package_id\"") && line.contains("\"ended\"")))
                            .toList())
                    .contains("event: refusal", "event: package", "event: progress", "event: ecu", "event: campaign")
                    .anyMatch(line -> line.contains("\"step\":\"transferring\""));
        }
    }

    @Test
    void theInboxTakesAChainInOrderAndFilesEverything() throws IOException {
        Path inbox = garage.folder.resolve("inbox");
        byte[] growing = Files.readAllBytes(garage.pack(3, 4, 4));
        Path second = garage.pack(1, 2, 2);
        Path third = garage.pack(2, 3, 3);
        Files.write(inbox.resolve("later/slow copy.ota"), Arrays.copyOf(growing, growing.length / 2));
        Files.writeString(inbox.resolve("notes.ota"), "no package");
        Files.move(third, inbox.resolve("a.ota"));
        Files.move(second, inbox.resolve("b.OTA"));
        garage.awaitEnd(2);
        Files.write(inbox.resolve("later/slow copy.ota"), growing);
        Garage.await(() -> Files.exists(inbox.resolve("accepted/slow copy.ota")));

        assertThat(garage.packageStates()).containsExactly("installed", "installed", "deferred");
        assertThat(inbox.resolve("accepted").toFile().list()).hasSize(3);
        assertThat(inbox.resolve("refused/notes.ota.txt")).content().startsWith("not_a_package: ");
        garage.assertFlashHolds("body", 3);
    }

    @Test
    void aCampaignTakesTheEcuFromAReadingTesterButWaitsForAWritingOne() throws IOException {
        Executor loop = garage.gateway().network().scheduler().loop();
        EcuPort port = garage.gateway().network().ports().get(0);
        AtomicInteger revoked = new AtomicInteger();
        Supplier<Optional<Lease>> borrow =
                () -> CompletableFuture.supplyAsync(() -> port.lease(revoked::incrementAndGet), loop)
                        .join();
        assertThat(borrow.get()).isPresent();
        assertThat(borrow.get()).isEmpty();
        garage.install(garage.pack(1, 2, 2));
        assertThat(revoked).hasValue(1);

        Lease lease = borrow.get().orElseThrow();
        loop.execute(lease::noteWrite);
        Garage.await(() -> garage.get("/ecus").at("/ecus/0/contents").asString().equals("unknown"));
        garage.gateway().campaigns().offer(garage.pack(2, 3, 3), "a test", InstallTime.NOW, Duration.ofMinutes(1));
        assertThat(garage.get("/campaigns/2").get("state").asString()).isEqualTo("waiting");
        loop.execute(lease::release);

        assertThat(garage.awaitEnd(2).get("state").asString()).isEqualTo("installed");
        assertThat(revoked).hasValue(1);
        assertThat(garage.ask("POST", "/ecus/refresh")
                        .json()
                        .at("/ecus/0/online")
                        .asBoolean())
                .isTrue();
    }
}
