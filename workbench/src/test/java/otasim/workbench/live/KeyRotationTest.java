package otasim.workbench.live;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import otasim.gateway.campaign.KeyRing;
import otasim.gateway.keys.Trust;
import otasim.gateway.signing.SigningKey;
import otasim.workbench.cli.Cli;
import tools.jackson.databind.JsonNode;

@Tag("long")
class KeyRotationTest extends InGarage {
    private final List<Path> roots = new ArrayList<>();
    private Path fresh;

    @BeforeEach
    void twoOfThreeRootKeysMustSign() {
        Stream.of("a", "b", "c").map(garage::newKey).forEach(roots::add);
        fresh = garage.newKey("fresh");
        garage.trust = new Trust(
                garage.trust.packageKeys(),
                roots.stream().map(root -> SigningKey.read(root).signer()).collect(Collectors.toSet()),
                2);
    }

    @Test
    void aStatementCountsOnceEnoughDifferentRootKeysHaveSigned() {
        garage.start();
        Path statement = statement(1, fresh, roots, roots.get(0), roots.get(0), garage.key);
        assertThat(Cli.succeed("inspect", statement).out()).contains("needs 1 more signature");
        assertThat(reasonOf(garage.push(statement))).isEqualTo("too_few_signatures");

        Cli.succeed("keys", statement, "--key", roots.get(2));

        assertThat(garage.push(statement).json().at("/keys/revoked_keys/0").asString())
                .isEqualTo(fingerprint(garage.key));
        assertThat(reasonOf(garage.push(garage.pack(1, 2, 2)))).isEqualTo("unknown_signer");
        garage.install(garage.pack(1, 2, 2, "--key", fresh));
        assertThat(garage.get("/installs?ecu=body").at("/installs/0/signers/0").asString())
                .isEqualTo(fingerprint(fresh));
        assertThat(garage.get("/installs?ecu=door").get("installs")).isEmpty();
    }

    @Test
    void oldAndNewRootKeysMustSignAndStatementsComeInOrder() {
        garage.startGateway();
        Path next = garage.newKey("next");

        assertThat(reasonOf(garage.push(statement(1, fresh, List.of(next), next))))
                .isEqualTo("too_few_signatures");
        assertThat(reasonOf(garage.push(statement(1, fresh, List.of(next), roots.get(0), roots.get(1)))))
                .isEqualTo("too_few_signatures");
        assertThat(reasonOf(garage.push(statement(2, fresh, roots, roots.get(0), roots.get(1)))))
                .isEqualTo("out_of_order");
        assertThat(garage.push(statement(1, fresh, List.of(next), roots.get(0), roots.get(1), next))
                        .status())
                .isZero();

        assertThat(reasonOf(garage.push(statement(2, fresh, roots, roots.get(0), roots.get(1)))))
                .isEqualTo("too_few_signatures");
        assertThat(reasonOf(garage.push(statement(1, garage.key, List.of(next), next))))
                .isEqualTo("out_of_order");
    }

    @Test
    void aRevocationStopsQueuedCampaignsAndOutlastsRestartsEvenWithOtherOptions() {
        garage.start();
        garage.setVehicle("{\"parked\": false}");
        garage.push(garage.pack(1, 2, 99));

        garage.push(statement(1, fresh, roots, roots.get(0), roots.get(1)));
        assertThat(garage.get("/campaigns/1").at("/ecus/0/reason").asString()).isEqualTo("unknown_signer");

        garage.stopGateway();
        garage.startGateway();
        assertThat(packageKeys()).containsExactly(fingerprint(fresh));

        garage.stopGateway();
        Path added = garage.newKey("added");
        garage.trust = Trust.of(Set.of(
                SigningKey.read(garage.key).signer(), SigningKey.read(added).signer()));
        garage.startGateway();
        assertThat(packageKeys()).containsExactly(fingerprint(added));
        assertThat(garage.push(statement(2, fresh, List.of(added), added)).err())
                .contains("has no root key");
    }

    @Test
    void aResetOfAnUnknownEcuIsPointedOutButHoldsUpNoRevocation() {
        garage.startGateway();
        Path file = garage.folder.resolve("typo.keys");
        Cli.succeed(
                "keys",
                "-o",
                file,
                "--number",
                1,
                "--trust",
                fresh + ".pub",
                "--root",
                roots.get(0) + ".pub",
                "--reset-release",
                "bdoy=2",
                "--key",
                roots.get(0),
                "--key",
                roots.get(1));
        Logger logger = (Logger) LoggerFactory.getLogger(KeyRing.class);
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        lines.start();
        logger.addAppender(lines);
        try {
            assertThat(garage.push(file).status()).isZero();
        } finally {
            logger.detachAppender(lines);
        }

        assertThat(lines.list)
                .anyMatch(line -> line.getFormattedMessage().contains("no ECU 'bdoy' is above release 2"));
        assertThat(packageKeys()).containsExactly(fingerprint(fresh));
    }

    @Test
    void theCommandRefusesWhatNoGatewayCouldUse() {
        Path file = garage.folder.resolve("bad.keys");
        List<Object> start = List.of("keys", "-o", file, "--trust", fresh + ".pub", "--root", fresh + ".pub");
        Map.of(
                        List.of(), "needs --number",
                        List.of("--number", 0), "at least 1",
                        List.of("--number", 1, "--threshold", 2, "--root", fresh + ".pub"),
                                "cannot be met by 1 root key",
                        List.of("--number", 1, "--reset-release", "body"), "as in body=7",
                        List.of("--number", 1, "--reset-release", "body=-1"), "not a release counter")
                .forEach((more, message) -> assertThat(Cli.run(Stream.concat(start.stream(), more.stream())
                                        .toArray())
                                .refusal())
                        .contains(message));
        assertThat(Cli.run("keys", statement(1, fresh, roots), "--number", 2, "--key", fresh)
                        .refusal())
                .contains("can only be signed");
        assertThat(Cli.run("keys", garage.image(1), "--key", fresh).refusal()).contains("not a key statement");
        assertThat(file).doesNotExist();
    }

    private Path statement(int number, Path packageKey, List<Path> rootKeys, Path... signers) {
        Path file = garage.folder.resolve("statement.keys");
        List<Object> words =
                new ArrayList<>(List.of("keys", "-o", file, "--number", number, "--trust", packageKey + ".pub"));
        rootKeys.forEach(root -> words.addAll(List.of("--root", root + ".pub")));
        Stream.of(signers).forEach(signer -> words.addAll(List.of("--key", signer)));
        Cli.succeed(words.toArray());
        return file;
    }

    private List<String> packageKeys() {
        return garage.get("/keys")
                .get("package_keys")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
    }

    private static String fingerprint(Path key) {
        return SigningKey.read(key).signer().fingerprint();
    }
}
