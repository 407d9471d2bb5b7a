package otasim.gateway.doip;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The kinds of DoIP message, with the way on which a tester may send each, and its lengths there. */
enum PayloadType {
    HEADER_NACK(0x0000, Via.TCP, length -> length == 1),
    IDENTIFICATION_REQUEST(0x0001, Via.UDP, length -> length == 0),
    IDENTIFICATION_BY_EID(0x0002, Via.UDP, length -> length == 6),
    IDENTIFICATION_BY_VIN(0x0003, Via.UDP, length -> length == 17),
    ANNOUNCEMENT(0x0004),
    ACTIVATION_REQUEST(0x0005, Via.TCP, length -> length == 7 || length == 11),
    ACTIVATION_RESPONSE(0x0006),
    ALIVE_REQUEST(0x0007, Via.TCP, length -> length == 0),
    ALIVE_RESPONSE(0x0008, Via.TCP, length -> length == 2),
    STATUS_REQUEST(0x4001, Via.UDP, length -> length == 0),
    STATUS_RESPONSE(0x4002),
    POWER_MODE_REQUEST(0x4003, Via.UDP, length -> length == 0),
    POWER_MODE_RESPONSE(0x4004),
    DIAGNOSTIC(0x8001, Via.TCP, length -> length > 4),
    DIAGNOSTIC_ACK(0x8002, Via.TCP, length -> length > 4),
    DIAGNOSTIC_NACK(0x8003, Via.TCP, length -> length > 4);

    /** The protocols that carry DoIP. */
    enum Via {
        TCP,
        UDP
    }

    private final int code;
    private final @Nullable Via fromTesterVia;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
    private final LongPredicate lengthFromTester;

    /** A type that only an entity sends. */
    PayloadType(int code) {
        this(code, null, length -> false);
    }

    PayloadType(int code, @Nullable Via fromTesterVia, LongPredicate lengthFromTester) {
        this.code = code;
        this.fromTesterVia = fromTesterVia;
        this.lengthFromTester = lengthFromTester;
    }

    static Optional<PayloadType> withCode(int code) {
        return Arrays.stream(values()).filter(type -> type.code == code).findFirst();
    }

    int code() {
        return code;
    }

    boolean comesFromTesters(Via via) {
        return fromTesterVia == via;
    }

    boolean allowsLength(long payloadBytes) {
        return lengthFromTester.test(payloadBytes);
    }

    boolean asksForIdentification() {
        return this == IDENTIFICATION_REQUEST || this == IDENTIFICATION_BY_EID || this == IDENTIFICATION_BY_VIN;
    }
}
