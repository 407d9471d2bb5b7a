package otasim.gateway.doip;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Optional;
import otasim.link.uds.Message;

/** The 8 bytes before each message: the version, its complement, the payload's type (2) and its length (4). */
record Header(int version, int inverseVersion, Optional<PayloadType> type, long payloadBytes) {
    static final int BYTES = 8;
    static final int USUAL_VERSION = 2;
    /** Two addresses and the longest classic ISO-TP message. */
    static final int MAX_PAYLOAD_BYTES = 4 + 4_095;

    private static final int NEWEST_VERSION = 4;
    /** For a tester that looks for vehicles, and cannot know their version yet. */
    private static final int ANY_VERSION = 0xFF;

    /** Leaves the buffer's position as it is. */
    static Header peek(ByteBuf in) {
        int start = in.readerIndex();
        return new Header(
                in.getUnsignedByte(start),
                in.getUnsignedByte(start + 1),
                PayloadType.withCode(in.getUnsignedShort(start + 2)),
                in.getUnsignedInt(start + 4));
    }

    /** A whole message. */
    static ByteBuf wrap(int version, PayloadType type, Message payload) {
        byte[] bytes = payload.toBytes();
        return Unpooled.wrappedBuffer(new Message()
                .u8(version)
                .u8(~version)
                .u16(type.code())
                .u32(bytes.length)
                .bytes(bytes)
                .toBytes());
    }

    /** Empty for a header that a tester may send this way, whose type is then known. */
    Optional<Received.HeaderNack> fault(PayloadType.Via via) {
        boolean searches = via == PayloadType.Via.UDP
                && version == ANY_VERSION
                && type.filter(PayloadType::asksForIdentification).isPresent();
        if (inverseVersion != (version ^ 0xFF) || !(hasKnownVersion() || searches)) {
            return Optional.of(Received.HeaderNack.PATTERN);
        }
        if (type.isEmpty() || !type.get().comesFromTesters(via)) {
            return Optional.of(Received.HeaderNack.UNKNOWN_TYPE);
        }
        if (payloadBytes > MAX_PAYLOAD_BYTES) {
            return Optional.of(Received.HeaderNack.TOO_LARGE);
        }
        return type.get().allowsLength(payloadBytes) ? Optional.empty() : Optional.of(Received.HeaderNack.WRONG_LENGTH);
    }

    int versionOfAnswer() {
        return hasKnownVersion() ? version : USUAL_VERSION;
    }

    private boolean hasKnownVersion() {
        return version >= 1 && version <= NEWEST_VERSION && inverseVersion == (version ^ 0xFF);
    }
}
