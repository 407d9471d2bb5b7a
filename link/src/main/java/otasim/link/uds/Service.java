package otasim.link.uds;

import java.util.Locale;
import java.util.Optional;

/** The UDS services in use. */
public enum Service {
    SESSION_CONTROL(0x10, "DiagnosticSessionControl"),
    ECU_RESET(0x11, "ECUReset"),
    CLEAR_DTCS(0x14, "ClearDiagnosticInformation"),
    READ_DTCS(0x19, "ReadDTCInformation"),
    READ_DATA(0x22, "ReadDataByIdentifier"),
    SECURITY_ACCESS(0x27, "SecurityAccess"),
    COMMUNICATION_CONTROL(0x28, "CommunicationControl"),
    WRITE_DATA(0x2E, "WriteDataByIdentifier"),
    ROUTINE_CONTROL(0x31, "RoutineControl"),
    REQUEST_DOWNLOAD(0x34, "RequestDownload"),
    REQUEST_UPLOAD(0x35, "RequestUpload"),
    TRANSFER_DATA(0x36, "TransferData"),
    TRANSFER_EXIT(0x37, "RequestTransferExit"),
    TESTER_PRESENT(0x3E, "TesterPresent"),
    CONTROL_DTC_SETTING(0x85, "ControlDTCSetting");

    /** Added to a service's id in its positive response. */
    public static final int RESPONSE_OFFSET = 0x40;

    /** Set in a sub-function to ask for no positive response. */
    public static final int SUPPRESS_BIT = 0x80;

    /** Occurs in recordings, but no ECU here serves it. */
    public static final int REQUEST_FILE_TRANSFER_ID = 0x38;

    private final int id;
    private final String standardName;

    Service(int id, String standardName) {
        this.id = id;
        this.standardName = standardName;
    }

    public static Optional<Service> withId(int id) {
        for (Service service : values()) {
            if (service.id == id) {
                return Optional.of(service);
            }
        }
        return Optional.empty();
    }

    /** For any id, known or not. */
    public static String nameOf(int id) {
        return withId(id).map(Service::standardName).orElse(String.format(Locale.ROOT, "Service 0x%02X", id & 0xFF));
    }

    /** For any id: a service that is not known is taken to repeat nothing. */
    public static int echoedBytesOf(int id) {
        return withId(id).map(Service::echoedBytes).orElse(0);
    }

    /** Whether the request asks for no positive response. */
    public static boolean suppressesResponse(byte[] request) {
        return request.length > 1
                && (request[1] & SUPPRESS_BIT) != 0
                && withId(request[0] & 0xFF).filter(Service::hasSubFunction).isPresent();
    }

    /** The request that keeps a session open, and is not answered. */
    public static byte[] keepAlive() {
        return TESTER_PRESENT.request().u8(SUPPRESS_BIT).toBytes();
    }

    public int id() {
        return id;
    }

    public String standardName() {
        return standardName;
    }

    public boolean hasSubFunction() {
        return switch (this) {
            case CLEAR_DTCS, READ_DATA, WRITE_DATA, REQUEST_DOWNLOAD, REQUEST_UPLOAD, TRANSFER_DATA, TRANSFER_EXIT ->
                false;
            default -> true;
        };
    }

    /** How many bytes after the service id a positive response repeats. */
    public int echoedBytes() {
        return switch (this) {
            case CLEAR_DTCS, REQUEST_DOWNLOAD, REQUEST_UPLOAD, TRANSFER_EXIT -> 0;
            case READ_DATA, WRITE_DATA -> 2;
            case ROUTINE_CONTROL -> 3;
            default -> 1;
        };
    }

    public Message request() {
        return new Message().u8(id);
    }

    public Message response() {
        return new Message().u8(id + RESPONSE_OFFSET);
    }
}
