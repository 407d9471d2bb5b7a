package otasim.console.show;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import otasim.console.scene.PackageCard;
import otasim.console.scene.Recording;
import otasim.ecu.profile.EcuProfile;
import otasim.gateway.campaign.Admission;
import otasim.gateway.ota.PackageWriter;
import otasim.gateway.ota.Refusal;
import otasim.gateway.signing.SigningKey;
import otasim.sim.fault.Cut;
import otasim.sim.scenario.Scenario;

/** Packs and signs an update, and puts the package through the checks of a real gateway. */
final class Delivery {
    /** The release that the lessons' ECU runs. */
    static final int INSTALLED_RELEASE = 2;

    private final SigningKey trustedKey = SigningKey.generate();

    Show genuine(Scenario scenario, Show.Opening opening) {
        return deliver(scenario, pack(scenario, INSTALLED_RELEASE + 1, trustedKey), opening);
    }

    Show tampered(Scenario scenario) {
        byte[] bytes = pack(scenario, INSTALLED_RELEASE + 1, trustedKey);
        bytes[bytes.length - scenario.patch().bytes().length / 2] ^= 1;
        return deliver(scenario, bytes, Show.Opening.atSpeed(1));
    }

    Show signedByStranger(Scenario scenario) {
        return deliver(scenario, pack(scenario, INSTALLED_RELEASE + 1, SigningKey.generate()), Show.Opening.atSpeed(1));
    }

    Show rolledBack(Scenario scenario) {
        return deliver(scenario, pack(scenario, INSTALLED_RELEASE - 1, trustedKey), Show.Opening.atSpeed(1));
    }

    private static byte[] pack(Scenario scenario, long release, SigningKey key) {
        EcuProfile ecu = scenario.setup().ecu();
        PackageWriter.Recipient recipient = new PackageWriter.Recipient(
                "body", ecu.hardware(), ecu.flashMap(), scenario.setup().ramBudget());
        return new PackageWriter()
                .add(recipient, release, scenario.oldImage(), scenario.newImage(), scenario.patch(), Optional.empty())
                .sign(key);
    }

    private Show deliver(Scenario scenario, byte[] bytes, Show.Opening opening) {
        try {
            Path file = Files.createTempFile("otasim-lesson-", ".ota");
            try {
                return check(scenario, Files.write(file, bytes), opening);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Show check(Scenario scenario, Path file, Show.Opening opening) throws IOException {
        PackageCard parcel = PackageCard.of(List.of(scenario.patch()));
        try {
            Admission.check(file, Set.of(trustedKey.signer()), INSTALLED_RELEASE);
            return new UpdateShow(scenario, parcel.accepted(), opening);
        } catch (Refusal refusal) {
            return new Refused(
                    Recording.refused(scenario, parcel.refusedBy(refusal.check().orElseThrow()), refusal.getMessage()),
                    opening);
        }
    }

    private record Refused(Recording recording, Opening opening) implements Show {
        @Override
        public Recording play(List<Cut> cuts) {
            return recording;
        }
    }
}
