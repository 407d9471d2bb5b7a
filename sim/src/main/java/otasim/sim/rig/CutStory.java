package otasim.sim.rig;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * One power cut in plain words.
 *
 * @param interrupted completes "while ..."
 * @param bootFound completes "Boot found ..."; empty if the ECU kept its power, or lost it again first
 * @param gatewayDid completes "The gateway ..."
 * @param costNanos how much later the update ended for it; empty if it never did, or there are too many cuts to tell apart
 */
public record CutStory(
        Cut cut, String interrupted, Optional<String> bootFound, Optional<String> gatewayDid, OptionalLong costNanos) {}
