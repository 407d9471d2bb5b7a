package otasim.gateway.doip;

import otasim.link.uds.Message;

/** What the decoder makes of a tester's bytes. */
sealed interface Received {
    /** The protocol version in which to answer. */
    int version();

    /** A whole message of a known type and a right length. */
    record Payload(int version, PayloadType type, byte[] bytes) implements Received {
        int u16(int offset) {
            return (int) Message.number(bytes, offset, 2);
        }
    }

    /** A header that has to be refused. */
    record BadHeader(int version, HeaderNack nack) implements Received {}

    /** With its code in a header nack. */
    enum HeaderNack {
        PATTERN(0x00, true),
        UNKNOWN_TYPE(0x01, false),
        TOO_LARGE(0x02, false),
        WRONG_LENGTH(0x04, true);

        final int code;
        final boolean endsConnection;

        HeaderNack(int code, boolean endsConnection) {
            this.code = code;
            this.endsConnection = endsConnection;
        }
    }
}
