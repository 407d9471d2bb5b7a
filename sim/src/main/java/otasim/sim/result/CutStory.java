package otasim.sim.result;

import java.util.Optional;
import java.util.OptionalLong;
import otasim.ecu.flash.TearModel;
import otasim.sim.fault.Cut;

/**
 * One power cut in plain words.
 *
 * @param interrupted completes "while ..."
 * @param bootFound completes "Boot found ..."; empty if the ECU kept its power, or lost it again first
 * @param gatewayDid completes "The gateway ..."
 * @param costNanos how much later the update ended for it; empty if it never did, or there are too many cuts to tell apart
 */
public record CutStory(
        long atNanos,
        Cut.Target target,
        TearModel tear,
        String interrupted,
        Optional<String> bootFound,
        Optional<String> gatewayDid,
        OptionalLong costNanos) {}
