package otasim.console.flow;

import otasim.console.scene.Caption;

/** What an attacker does to an update on its way. */
public enum Attack {
    TAMPERED_PATCH(
            "An attacker changes the patch on its way",
            "One bit is flipped, and all else is left as it was. The mobile network cannot be trusted, so the car must notice by itself.",
            "one bit changed"),
    FORGED_MANIFEST(
            "An attacker changes the patch, and its hash too",
            "The patch and the hash in the manifest agree again. But the attacker has no private key with which to sign the new manifest.",
            "patch and hash changed"),
    OTHER_KEY(
            "An attacker sends a package of their own",
            "It is well made, and properly signed with a key that the attacker has just created. Anyone can do that.",
            "swapped for their own"),
    OLD_RELEASE(
            "An attacker sends an old package again",
            "It is release 1, genuine in every byte. Installing it would bring back a weakness that release 2 has closed.",
            "swapped for an old one"),
    EXPIRED(
            "An attacker holds a package back, and sends it months later",
            "It is genuine, and newer than what the ECU runs. But the car maker may have withdrawn it long ago.",
            "held back for months"),
    HIJACKED_GATEWAY(
            "An attacker has taken over the gateway",
            "It drops the genuine package, skips its checks, and asks nobody. It will send the ECU an image with the attacker's code in it.",
            "taken over");

    private final String what;
    private final String why;
    private final String summary;

    Attack(String what, String why, String summary) {
        this.what = what;
        this.why = why;
        this.summary = summary;
    }

    FlowStep step(FlowStep.Fact... facts) {
        return FlowStep.told(
                        this == HIJACKED_GATEWAY ? FlowStep.Phase.GATEWAY : FlowStep.Phase.DOWNLOAD,
                        what,
                        why,
                        summary,
                        facts)
                .as(FlowStep.Kind.ATTACK)
                .toned(Caption.Tone.BAD);
    }
}
