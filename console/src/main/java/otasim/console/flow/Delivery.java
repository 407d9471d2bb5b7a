package otasim.console.flow;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import otasim.gateway.ota.PackageCheck;
import otasim.gateway.signing.Signer;
import otasim.gateway.signing.SigningKey;
import otasim.sim.profile.KeyFiles;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.setting.SimulatedSigner;

/** What became of an update before the bus: the package that the car maker signed, the one that arrived, and the gateway's answer. */
public final class Delivery {
    /** The release that the lessons' ECU runs. */
    public static final int INSTALLED_RELEASE = 2;

    static final int NEW_RELEASE = INSTALLED_RELEASE + 1;
    static final Duration VALIDITY = Duration.ofDays(90);
    static final Duration OVERDUE = Duration.ofDays(30);

    private static final SigningKey MAKERS_KEY = SigningKey.generate();
    private static final SigningKey ATTACKERS_KEY = SigningKey.generate();

    private final Scenario built;
    private final Scenario offered;
    private final Optional<Attack> attack;
    private final SignedPackage sent;
    private final SignedPackage arrived;
    private final Optional<PackageCheck> failedCheck;

    private Delivery(Scenario built, Optional<Attack> attack, Scenario offered) {
        this.built = built;
        this.attack = attack;
        this.offered = offered;
        Instant expiry = Instant.now().plus(VALIDITY);
        sent = SignedPackage.of(built, NEW_RELEASE, expiry, MAKERS_KEY);
        arrived = attack.map(kind -> switch (kind) {
                    case TAMPERED_PATCH -> sent.withFlippedBit();
                    case FORGED_MANIFEST -> sent.withFlippedBit().withMatchingHash();
                    case OTHER_KEY, HIJACKED_GATEWAY -> SignedPackage.of(offered, NEW_RELEASE, expiry, ATTACKERS_KEY);
                    case OLD_RELEASE -> SignedPackage.of(offered, INSTALLED_RELEASE - 1, expiry, MAKERS_KEY);
                    case EXPIRED ->
                        SignedPackage.of(offered, NEW_RELEASE, Instant.now().minus(OVERDUE), MAKERS_KEY);
                })
                .orElse(sent);
        failedCheck = isGatewayHijacked() ? Optional.empty() : arrived.failedCheck(trusted(), INSTALLED_RELEASE);
    }

    public static Delivery genuine(Scenario scenario) {
        return new Delivery(scenario, Optional.empty(), scenario);
    }

    /** {@code offered} is the update that the attacker puts in the place of the one that was built. */
    public static Delivery attacked(Scenario built, Attack attack, Scenario offered) {
        return new Delivery(built, Optional.of(attack), offered);
    }

    /** An ECU that holds the car maker's public key, and an update that the attacker signs. */
    public static Setup withCheckingEcu(Setup setup) {
        return setup.with(Settings.TRUST, List.of(KeyFiles.hexOf(trusted())))
                .with(Settings.SIGNING_KEY, new SimulatedSigner(ATTACKERS_KEY));
    }

    /** The update that reaches the gateway. */
    public Scenario offered() {
        return offered;
    }

    public Optional<PackageCheck> failedCheck() {
        return failedCheck;
    }

    public boolean isGatewayHijacked() {
        return attack.equals(Optional.of(Attack.HIJACKED_GATEWAY));
    }

    static Signer trusted() {
        return MAKERS_KEY.signer();
    }

    Scenario built() {
        return built;
    }

    Optional<Attack> attack() {
        return attack;
    }

    SignedPackage sent() {
        return sent;
    }

    SignedPackage arrived() {
        return arrived;
    }
}
