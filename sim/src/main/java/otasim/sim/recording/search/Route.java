package otasim.sim.recording.search;

import java.util.Locale;
import java.util.function.Consumer;
import otasim.link.can.CanFrame;
import otasim.sim.recording.format.Recorded;

/**
 * One direction of a diagnostic conversation.
 *
 * @param id the CAN id; on DoIP, the source address above the target address
 * @param addressByte the first byte of each frame with extended addressing, else {@link #NO_ADDRESS_BYTE}
 */
record Route(String channel, Medium medium, int id, int addressByte) {
    static final int NO_ADDRESS_BYTE = -1;

    enum Medium {
        CAN_11_BIT,
        CAN_29_BIT,
        DOIP
    }

    /** A frame does not show its addressing, so it is on two routes: one for each reading of its first byte. */
    static void forEach(Recorded record, Consumer<Route> action) {
        if (record instanceof Recorded.Doip doip) {
            action.accept(new Route(doip.channel(), Medium.DOIP, doip.source() << 16 | doip.target(), NO_ADDRESS_BYTE));
        } else if (record instanceof Recorded.Frame seen && seen.frame().data().length > 0) {
            CanFrame frame = seen.frame();
            Medium medium = frame.extended() ? Medium.CAN_29_BIT : Medium.CAN_11_BIT;
            action.accept(new Route(seen.channel(), medium, frame.id(), NO_ADDRESS_BYTE));
            action.accept(new Route(seen.channel(), medium, frame.id(), frame.data()[0] & 0xFF));
        }
    }

    boolean hasAddressByte() {
        return addressByte != NO_ADDRESS_BYTE;
    }

    int doipSource() {
        return id >>> 16;
    }

    int doipTarget() {
        return id & 0xFFFF;
    }

    boolean carries(CanFrame frame) {
        return frame.id() == id
                && frame.extended() == (medium == Medium.CAN_29_BIT)
                && (!hasAddressByte() || (frame.data().length > 0 && (frame.data()[0] & 0xFF) == addressByte));
    }

    /** Whether it could be the way back for physical requests on the other route. */
    boolean mayAnswer(Route request) {
        if (medium == Medium.DOIP) {
            return request.medium == medium && id == Integer.rotateLeft(request.id, 16);
        }
        return request.medium == medium && id != request.id && hasAddressByte() == request.hasAddressByte();
    }

    /** Whether it is the way back by a custom: 8 above an 11-bit id, or source and target swapped in a 29-bit one. */
    boolean usuallyAnswers(Route request) {
        return medium == Medium.CAN_29_BIT
                ? id == ((request.id & ~0xFFFF) | (Integer.reverseBytes(request.id) >>> 16))
                : id == request.id + 8 || (hasAddressByte() && (id & 0xFF) == request.addressByte);
    }

    /** Whether the standards reserve it for requests to all ECUs. */
    boolean isReservedAsFunctional() {
        return switch (medium) {
            case CAN_11_BIT -> id == 0x7DF && !hasAddressByte();
            case CAN_29_BIT -> (id >> 16 & 0x3FF) == 0xDB && !hasAddressByte();
            case DOIP -> doipTarget() >= 0xE000 && doipTarget() <= 0xEFFF;
        };
    }

    /** Such as 7DF, or 6F1:DF with its address byte. */
    String label() {
        String digits = switch (medium) {
            case CAN_11_BIT -> String.format(Locale.ROOT, "%03X", id);
            case CAN_29_BIT -> String.format(Locale.ROOT, "%08X", id);
            case DOIP -> String.format(Locale.ROOT, "%04X", doipTarget());
        };
        return hasAddressByte() ? digits + String.format(Locale.ROOT, ":%02X", addressByte) : digits;
    }

    @Override
    public String toString() {
        return (medium == Medium.DOIP ? "DoIP address " : "id ") + label() + " of channel " + channel;
    }
}
