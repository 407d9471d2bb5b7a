package otasim.console.flow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import otasim.console.flow.FlowStep.Fact;
import otasim.console.flow.FlowStep.Phase;
import otasim.console.scene.Caption;
import otasim.console.scene.Item;
import otasim.console.scene.PackageCard;
import otasim.gateway.ota.Digests;
import otasim.gateway.ota.PackageCheck;
import otasim.proto.Target;
import otasim.sim.text.Figures;

/** The gateway's checks, one step each, and the driver's consent. Which check fails is the real gateway's verdict. */
final class GatewaySteps {
    private GatewaySteps() {}

    static List<FlowStep> of(Delivery delivery) {
        List<FlowStep> steps = new ArrayList<>();
        if (delivery.isGatewayHijacked()) {
            return steps;
        }
        for (PackageCheck check : PackageCheck.values()) {
            int number = steps.size() + 1;
            boolean fails = delivery.failedCheck().equals(Optional.of(check));
            steps.add(new FlowStep(
                    Phase.GATEWAY,
                    FlowStep.Kind.TOLD,
                    0,
                    new Caption(
                            fails ? Caption.Tone.BAD : Caption.Tone.PLAIN,
                            "Check " + number + ": " + question(check) + (fails ? " No" : " Yes"),
                            fails ? whyRefused(check) : whyChecked(check)),
                    fails ? "refuses it" : number + " of " + PackageCheck.values().length + " checks",
                    evidence(check, delivery, fails),
                    PackageCard.checksUpTo(check, fails ? Item.Progress.FAILED : Item.Progress.DONE)));
            if (fails) {
                return steps;
            }
        }
        steps.add(waitsUntilParked());
        steps.add(asksDriver(delivery.arrived().target()));
        return steps;
    }

    static FlowStep refusalReport() {
        return FlowStep.told(
                        Phase.REPORT,
                        "The gateway refuses the package: the attack has failed",
                        "Not one frame went to the ECU, and the driver noticed nothing. The car tells the server, and will try the download again.",
                        "package refused",
                        Fact.of("The ECU runs", "release " + Delivery.INSTALLED_RELEASE + ", as before"))
                .toned(Caption.Tone.GOOD);
    }

    static String whyRefused(PackageCheck check) {
        return switch (check) {
            case SIGNATURE -> "The manifest was changed after it was signed, so the signature no longer fits it.";
            case SIGNER -> "The signature is valid, but the gateway does not trust the key that made it.";
            case CONTENTS ->
                "The manifest is genuine, but the patch was changed after it was signed: it has another hash.";
            case RELEASE ->
                "The package is genuine, but out of date. A signature says who made it, and not that it is still wanted.";
        };
    }

    private static String question(PackageCheck check) {
        return switch (check) {
            case SIGNATURE -> "does the signature fit the manifest?";
            case SIGNER -> "is it the car maker's key?";
            case CONTENTS -> "is this the patch that was signed?";
            case RELEASE -> "is it new, and still valid?";
        };
    }

    private static String whyChecked(PackageCheck check) {
        return switch (check) {
            case SIGNATURE ->
                "Anyone who has the public key can test a signature. Had one bit of the manifest changed on the way, this test would fail.";
            case SIGNER ->
                "Anyone can sign a package with some key. The gateway was given the car maker's public key in the factory, and trusts no other.";
            case CONTENTS ->
                "The gateway computes the hash of the patch that arrived, and compares it with the hash in the signed manifest.";
            case RELEASE ->
                "An old package stays genuine for ever. So the release must be higher than the installed one, and the package must not have expired.";
        };
    }

    private static List<Fact> evidence(PackageCheck check, Delivery delivery, boolean fails) {
        SignedPackage arrived = delivery.arrived();
        String key = arrived.head().signer().fingerprint();
        boolean isOld = arrived.target().getRelease() <= Delivery.INSTALLED_RELEASE;
        boolean hasExpired = fails && !isOld;
        return switch (check) {
            case SIGNATURE ->
                List.of(
                        Fact.of("Key named in the package", key),
                        Fact.of("Its signature", fails ? "does not fit the manifest" : "fits the manifest")
                                .wrongIf(fails));
            case SIGNER ->
                List.of(
                        Fact.of(
                                "Key that the gateway trusts",
                                Delivery.trusted().fingerprint()),
                        Fact.of("Key named in the package", key).wrongIf(fails));
            case CONTENTS ->
                List.of(
                        Fact.of(
                                "Hash in the manifest",
                                Digests.shortHex(arrived.target().getPatch().getSha256())),
                        Fact.of("Hash of the patch", Digests.shortHex(arrived.patchHash()))
                                .wrongIf(fails));
            case RELEASE ->
                List.of(
                        Fact.of("The ECU runs", "release " + Delivery.INSTALLED_RELEASE),
                        Fact.of(
                                        "The package holds",
                                        "release " + arrived.target().getRelease())
                                .wrongIf(isOld),
                        Fact.of(
                                        "Its expiry date",
                                        hasExpired ? Delivery.OVERDUE.toDays() + " days ago" : "still to come")
                                .wrongIf(hasExpired));
        };
    }

    private static FlowStep waitsUntilParked() {
        return FlowStep.told(
                Phase.CONSENT,
                "The gateway waits until the car is parked",
                "An ECU that is being updated does not do its job. The battery must also last for the update, for one power cut, and for a way back.",
                "still driving",
                Fact.of("The car is", "driving").wrongIf(true),
                Fact.of("The package", "stays in the gateway's store"));
    }

    private static FlowStep asksDriver(Target target) {
        List<Fact> facts = new ArrayList<>(List.of(Fact.of("The car is", "parked")));
        if (target.hasTimes()) {
            facts.add(Fact.of(
                    "The update will take",
                    Figures.seconds(Duration.ofMillis(target.getTimes().getTotalMillis())
                            .toNanos())));
            facts.add(Fact.of(
                    "Out of service for",
                    Figures.seconds(Duration.ofMillis(target.getTimes().getOutOfServiceMillis())
                            .toNanos())));
        }
        return FlowStep.told(
                        Phase.CONSENT,
                        "The car is parked, and the driver is asked",
                        "The car cannot be driven during the update, so the driver chooses the moment. Nothing happens until you agree.",
                        "parked",
                        facts.toArray(Fact[]::new))
                .as(FlowStep.Kind.QUESTION);
    }
}
