package otasim.sim.rig;

import otasim.link.bus.BusEvent;
import otasim.link.bus.VirtualBus;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Service;

/**
 * The senders of a bus's background traffic, which are taken to obey a functional CommunicationControl. They keep silent
 * until they are told otherwise, or their session runs out.
 */
final class OtherEcus {

    private final VirtualBus bus;
    private final LinkProfile link;
    private long silentUntilNanos;

    OtherEcus(VirtualBus bus, LinkProfile link) {
        this.bus = bus;
        this.link = link;
    }

    void hearFunctional(BusEvent.FrameSent sent) {
        byte[] data = sent.frame().data();
        int start = link.addressing().addressBytes() + 1;
        if (data.length < start + 2 || sent.fate() != BusEvent.Fate.DELIVERED) {
            return;
        }
        int subFunction = data[start + 1] & 0xFF & ~Service.SUPPRESS_BIT;
        boolean isSilent = sent.endNanos() < silentUntilNanos;
        if (data[start] == Service.COMMUNICATION_CONTROL.id()) {
            isSilent = (subFunction & Identifiers.DISABLE_TX_BIT) != 0;
        } else if (data[start] == Service.ECU_RESET.id()
                || (data[start] == Service.SESSION_CONTROL.id() && subFunction == Identifiers.DEFAULT_SESSION)) {
            isSilent = false;
        }
        silentUntilNanos = isSilent ? sent.endNanos() + link.s3Nanos() : Math.min(silentUntilNanos, sent.endNanos());
        bus.silenceBackgroundUntil(silentUntilNanos);
    }
}
