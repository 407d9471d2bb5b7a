package otasim.sim.estimate;

import java.util.Collections;
import java.util.Comparator;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;
import otasim.link.profile.BusTime;
import otasim.link.profile.LinkProfile;

/**
 * The published closed form: bus, decoding and flash in turn, and one erase and one write for each changed byte. It knows
 * nothing of staging, checks or protocol overhead, which is why it can cross-check the simulation. Times are nanoseconds.
 *
 * @param gap pauses that the transport demands between frames
 */
public record Formula(long request, long response, long gap, long decode, long erase, long program) {
    public static final long MAX_BYTES = 1L << 32;

    /** For a full image, both sizes are the image's. */
    public static Formula of(EcuProfile ecu, LinkProfile link, long sentBytes, long changedBytes, long decodeNanos) {
        FlashSpec flash = ecu.codeFlash();
        // The blocks that hold most of the flash stand for all of it, as the 32 KiB blocks do in the paper.
        FlashSpec.BlockGroup main = Collections.max(
                flash.groups(), Comparator.comparingLong(group -> (long) group.count() * group.blockBytes()));
        BusTime bus = link.formula(sentBytes);
        return new Formula(
                bus.requestNanos(),
                bus.responseNanos(),
                bus.gapNanos(),
                decodeNanos,
                Math.round((double) changedBytes
                        / main.blockBytes()
                        * main.eraseTime().typicalNanos()),
                Math.round((double) changedBytes
                        / flash.programUnitBytes()
                        * flash.programTime().typicalNanos()));
    }

    public long flash() {
        return erase + program;
    }

    public long total() {
        return request + response + gap + decode + flash();
    }
}
