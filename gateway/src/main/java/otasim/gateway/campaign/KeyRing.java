package otasim.gateway.campaign;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.gateway.keys.StatementFile;
import otasim.gateway.keys.Trust;
import otasim.gateway.ota.Refusal;
import otasim.gateway.signing.Signer;
import otasim.gateway.status.KeysStatus;
import otasim.gateway.store.Store;
import otasim.proto.CampaignRecord;
import otasim.proto.CounterReset;
import otasim.proto.KeyRecord;
import otasim.proto.KeyStatement;

/** The keys in force, and the statements that change them while the gateway runs. */
public final class KeyRing {
    private static final Logger LOG = LoggerFactory.getLogger(KeyRing.class);

    private final Store store;
    private final Trust given;

    /** {@code given} is what the gateway was started with. */
    KeyRing(Store store, Trust given) {
        this.store = store;
        this.given = given;
    }

    public KeysStatus status() {
        KeyRecord stored = store.state().getKeys();
        Trust trust = given.amendedBy(stored);
        return new KeysStatus(
                stored.getStatement().getNumber(),
                Trust.fingerprints(trust.packageKeys()),
                Trust.fingerprints(trust.rootKeys()),
                trust.threshold(),
                Trust.fingerprints(Trust.signers(stored.getRevokedKeysList())));
    }

    /** Takes the next statement. Sending the last one again changes nothing. */
    public KeysStatus accept(byte[] file) throws IOException {
        try {
            StatementFile offered = StatementFile.parse(file);
            store.commit(Transaction.of(transaction -> apply(transaction, offered)), Store.Placement.NONE);
        } catch (Refusal refusal) {
            LOG.warn("Refused a key statement ({}): {}", refusal.reason().code(), refusal.getMessage());
            throw refusal;
        }
        log();
        return status();
    }

    public void log() {
        KeyRecord stored = store.state().getKeys();
        KeysStatus now = status();
        if (given.isReplacedBy(stored)) {
            LOG.info("Key statement {} replaces --trust, --root and --threshold", now.statement());
        } else if (stored.hasStatement()) {
            LOG.warn("The key options have changed since key statement {}, and hold in its place", now.statement());
        }
        now.packageKeys().forEach(key -> LOG.info("Trusting key {}", key));
        now.rootKeys().forEach(key -> LOG.info("Root key {}; a key statement needs {}", key, now.threshold()));
        now.revokedKeys().forEach(key -> LOG.info("Key {} is revoked", key));
    }

    Set<Signer> packageKeys() {
        return given.amendedBy(store.state().getKeys()).packageKeys();
    }

    private void apply(Transaction transaction, StatementFile offered) {
        KeyRecord stored = transaction.records().state().getKeys();
        KeyStatement statement = offered.statement();
        if (statement.equals(stored.getStatement()) && given.isReplacedBy(stored)) {
            return;
        }
        Trust before = given.amendedBy(stored);
        if (before.rootKeys().isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.TOO_FEW_SIGNATURES,
                    "the gateway has no root key, and so takes no key statement. Start it with --root");
        }
        requireSignatures(offered, before, "the root keys in force");
        // Otherwise a wrong key in the statement would lock its owners out for good.
        requireSignatures(offered, Trust.of(statement), "the root keys that it names");
        int next = stored.getStatement().getNumber() + 1;
        if (statement.getNumber() != next) {
            throw new Refusal(
                    Refusal.Reason.OUT_OF_ORDER,
                    "this is key statement " + statement.getNumber() + ", but the gateway takes only number " + next
                            + " next. Send the statements in order");
        }
        transaction.setKeys(given.recordAfter(stored, statement));
        stopCampaignsWithout(Trust.fingerprints(Trust.of(statement).packageKeys()), transaction);
        List<String> signers = Trust.fingerprints(before.rootsAmong(offered.signers()));
        for (CounterReset reset : statement.getCounterResetsList()) {
            // No refusal: one statement serves a fleet, and must revoke its keys in cars without this ECU too.
            if (!transaction.lowerCounter(reset, signers)) {
                LOG.warn(
                        "Key statement {} lowers no counter: no ECU '{}' is above release {}. If one should be, check its id and send another statement",
                        statement.getNumber(),
                        reset.getEcuId(),
                        reset.getRelease());
            }
        }
    }

    private static void requireSignatures(StatementFile offered, Trust trust, String whose) {
        int count = trust.rootsAmong(offered.signers()).size();
        if (count < trust.threshold()) {
            throw new Refusal(
                    Refusal.Reason.TOO_FEW_SIGNATURES,
                    "the key statement needs the signatures of " + trust.threshold() + " of " + whose + ", and has "
                            + count + ". Add more with `otasim keys FILE --key KEY`");
        }
    }

    /** At once, since even a queued release stands in the way of every lower one. */
    private static void stopCampaignsWithout(List<String> trusted, Transaction transaction) {
        Records records = transaction.records();
        for (CampaignRecord campaign : records.unfinishedCampaigns()) {
            Assignments assignments = new Assignments(transaction, campaign.getId());
            campaign.getAssignmentsList().stream()
                    .filter(Records::isPending)
                    .flatMap(part -> records.stepsLeft(part).stream())
                    .forEach(step -> Optional.of(
                                    records.requirePackage(step.packageId()).getSigner())
                            .filter(signer -> !trusted.contains(signer))
                            .map(Refusal::unknownSigner)
                            .ifPresent(refusal -> assignments.fail(
                                    step.ecuId(), refusal.reason().code(), refusal.getMessage())));
        }
    }
}
