package otasim.console.scene;

/** What is happening, and why. */
public record Caption(Tone tone, String what, String why) {
    public enum Tone {
        PLAIN,
        POWER_CUT,
        RECOVERY,
        GOOD,
        BAD
    }

    public static Caption plain(String what, String why) {
        return new Caption(Tone.PLAIN, what, why);
    }

    Caption about(String ecuId) {
        return new Caption(tone, what + " (" + ecuId + ")", why);
    }

    public static Caption ofRefusedPackage(String why) {
        return new Caption(Tone.BAD, "The gateway refuses the package, and sends nothing", why);
    }
}
