package otasim.link.uds;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** The negative response codes in use. */
public enum NegativeCode {
    GENERAL_REJECT(0x10),
    SERVICE_NOT_SUPPORTED(0x11),
    SUB_FUNCTION_NOT_SUPPORTED(0x12),
    INCORRECT_LENGTH(0x13),
    RESPONSE_TOO_LONG(0x14),
    BUSY_REPEAT_REQUEST(0x21),
    CONDITIONS_NOT_CORRECT(0x22),
    REQUEST_SEQUENCE_ERROR(0x24),
    REQUEST_OUT_OF_RANGE(0x31),
    SECURITY_ACCESS_DENIED(0x33),
    AUTHENTICATION_REQUIRED(0x34),
    INVALID_KEY(0x35),
    EXCEEDED_NUMBER_OF_ATTEMPTS(0x36),
    TIME_DELAY_NOT_EXPIRED(0x37),
    DOWNLOAD_NOT_ACCEPTED(0x70),
    TRANSFER_SUSPENDED(0x71),
    PROGRAMMING_FAILURE(0x72),
    WRONG_BLOCK_COUNTER(0x73),
    RESPONSE_PENDING(0x78),
    SUB_FUNCTION_NOT_IN_THIS_SESSION(0x7E),
    SERVICE_NOT_IN_THIS_SESSION(0x7F),
    ENGINE_IS_RUNNING(0x83),
    VEHICLE_SPEED_TOO_HIGH(0x88),
    VOLTAGE_TOO_HIGH(0x92),
    VOLTAGE_TOO_LOW(0x93);

    /** The first byte of every negative response. */
    public static final int MARKER = 0x7F;

    private final int code;

    NegativeCode(int code) {
        this.code = code;
    }

    /** Words for any code, known or not. */
    public static String describe(int code) {
        String name = Arrays.stream(values())
                .filter(known -> known.code == code)
                .map(known -> known.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .findFirst()
                .orElse("unknown code");
        return String.format(Locale.ROOT, "%s (0x%02X)", name, code);
    }

    /** Whether the code says only that the ECU does not offer this. Nobody says that to a functional request. */
    public static boolean meansNotSupported(int code) {
        return Stream.of(
                        SERVICE_NOT_SUPPORTED,
                        SUB_FUNCTION_NOT_SUPPORTED,
                        REQUEST_OUT_OF_RANGE,
                        SUB_FUNCTION_NOT_IN_THIS_SESSION,
                        SERVICE_NOT_IN_THIS_SESSION)
                .anyMatch(known -> known.code == code);
    }

    public int code() {
        return code;
    }

    public byte[] responseTo(int serviceId) {
        return new byte[] {MARKER, (byte) serviceId, (byte) code};
    }
}
