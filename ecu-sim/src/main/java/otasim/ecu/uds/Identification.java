package otasim.ecu.uds;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.Operation;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.UpdateStatus;

/** Service 0x22. */
final class Identification {
    private static final int MAX_IDENTIFIERS = 8;
    private static final String BOOT_SOFTWARE = "otasim bootloader 1";
    private static final String SYNTHETIC_VIN = "00000SYNTHETC0000";

    private final UdsServer.Parts ecu;
    private final Sessions sessions;
    private final Transfers transfers;

    Identification(UdsServer.Parts ecu, Sessions sessions, Transfers transfers) {
        this.ecu = ecu;
        this.sessions = sessions;
        this.transfers = transfers;
    }

    void read(Request request) {
        if (request.length() < 3 || request.length() % 2 == 0 || request.length() > 1 + 2 * MAX_IDENTIFIERS) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
            return;
        }
        Message response = request.positive();
        boolean anyKnown = false;
        int imageBytes = ecu.scheme().image().bytes();
        int hashedBytes = 0;
        for (int offset = 1; offset < request.length(); offset += 2) {
            int identifier = request.u16(offset);
            Optional<byte[]> value = valueOf(identifier);
            value.ifPresent(bytes -> response.u16(identifier).bytes(bytes));
            anyKnown |= value.isPresent();
            hashedBytes += identifier == Identifiers.IMAGE_DIGEST ? imageBytes : 0;
        }
        if (!anyKnown) {
            request.refuse(NegativeCode.REQUEST_OUT_OF_RANGE);
        } else if (hashedBytes > 0) {
            ecu.cpu().verify(Operation.HASH_BYTE, hashedBytes, () -> request.answer(response));
        } else {
            request.answer(response);
        }
    }

    private Optional<byte[]> valueOf(int identifier) {
        return switch (identifier) {
            case Identifiers.BOOT_SOFTWARE -> text(BOOT_SOFTWARE);
            case Identifiers.ACTIVE_SESSION -> Optional.of(new byte[] {(byte) sessions.active()});
            case Identifiers.SOFTWARE_VERSION, Identifiers.SUPPLIER_SOFTWARE_VERSION ->
                text(ecu.scheme().image().version());
            case Identifiers.SERIAL_NUMBER, Identifiers.SYSTEM_NAME -> text(ecu.ecuId());
            case Identifiers.VIN -> text(SYNTHETIC_VIN);
            case Identifiers.HARDWARE_NUMBER -> text(ecu.hardware());
            case Identifiers.UPDATE_STATUS -> Optional.of(status().toBytes());
            case Identifiers.LAST_FAULT -> Optional.of(transfers.lastFault().toBytes());
            case Identifiers.IMAGE_DIGEST -> imageDigest();
            default -> Optional.empty();
        };
    }

    private UpdateStatus status() {
        UpdateStatus stored = ecu.scheme().status();
        boolean running = stored.state() == UpdateStatus.State.INSTALLED && sessions.isApplicationRunning();
        return running ? new UpdateStatus(UpdateStatus.State.RUNNING, stored.blocksDone(), stored.patchId()) : stored;
    }

    /** With no image installed, that of zero bytes. */
    private Optional<byte[]> imageDigest() {
        return ecu.scheme()
                .readImage()
                .map(image -> new Message()
                        .u32(image.length)
                        .bytes(Checksums.sha256(image))
                        .toBytes());
    }

    private static Optional<byte[]> text(String value) {
        return Optional.of(value.getBytes(StandardCharsets.UTF_8));
    }
}
