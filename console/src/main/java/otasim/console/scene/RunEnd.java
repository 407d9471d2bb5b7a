package otasim.console.scene;

import otasim.sim.result.Verdict;
import otasim.sim.text.Figures;

/**
 * How a recorded run ended, or one ECU's part in it.
 *
 * @param uncutNanos how long the same run takes without power cuts
 */
record RunEnd(long nanos, Verdict verdict, long uncutNanos) {
    Caption caption() {
        String why = GatewayCaptions.cause(verdict.reason());
        return switch (verdict.outcome()) {
            case UPDATED ->
                new Caption(
                        Caption.Tone.GOOD,
                        "Updated in " + Figures.duration(nanos),
                        "The flash was read back, and equals the new image." + costOfCuts());
            case ROLLED_BACK -> new Caption(Caption.Tone.RECOVERY, "Rolled back: the old image runs again", why);
            case FAILED -> new Caption(Caption.Tone.BAD, "The update failed, and the ECU keeps a whole image", why);
            case UNFINISHED ->
                new Caption(Caption.Tone.BAD, "The gateway gave up: the ECU waits in its bootloader", why);
            case UNRECOVERABLE ->
                new Caption(Caption.Tone.BAD, "The update cannot finish: the ECU stays in its bootloader", why);
            case CORRUPT_BOOT ->
                new Caption(
                        Caption.Tone.BAD,
                        "Bricked: the ECU started a corrupt image",
                        "Boot believed the flash to be whole, and ran a mix that is neither the old image nor the new one.");
        };
    }

    /** Where the new image is an attacker's, a finished update is the bad end. */
    Caption captionOfAttack() {
        return verdict.isUpdated()
                ? new Caption(
                        Caption.Tone.BAD,
                        "The attack has worked: the ECU runs the attacker's image",
                        "Every checksum was right, because the attacker computed them. A checksum finds accidents; only a signature tells who made an image.")
                : new Caption(
                        Caption.Tone.GOOD,
                        "The attack has failed: the ECU still holds its old image",
                        "The ECU has its own copy of the car maker's public key, and the attacker cannot sign for that. Nothing was erased, and the old application starts at the next reset.");
    }

    String costOfCuts() {
        return nanos > uncutNanos ? " Losing power cost " + Figures.seconds(nanos - uncutNanos) + "." : "";
    }
}
