package otasim.ecu.uds;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.Operation;
import otasim.ecu.install.Board;
import otasim.ecu.journal.JournalEntry;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.UpdateStatus;

/** Service 0x22. */
final class Identification {
    private static final int MAX_IDENTIFIERS = 8;
    private static final String BOOT_SOFTWARE = "otasim bootloader 1";
    private static final String SYNTHETIC_VIN = "00000SYNTHETC0000";

    private final String ecuId;
    private final Board board;
    private final Sessions sessions;
    private final Transfers transfers;

    Identification(String ecuId, Board board, Sessions sessions, Transfers transfers) {
        this.ecuId = ecuId;
        this.board = board;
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
        int hashedBytes = 0;
        for (int offset = 1; offset < request.length(); offset += 2) {
            int identifier = request.u16(offset);
            Optional<byte[]> value = valueOf(identifier);
            value.ifPresent(bytes -> response.u16(identifier).bytes(bytes));
            anyKnown |= value.isPresent();
            hashedBytes += identifier == Identifiers.IMAGE_DIGEST ? installedBytes() : 0;
        }
        if (!anyKnown) {
            request.refuse(NegativeCode.REQUEST_OUT_OF_RANGE);
        } else if (hashedBytes > 0) {
            board.cpu().verify(Operation.HASH_BYTE, hashedBytes, () -> request.answer(response));
        } else {
            request.answer(response);
        }
    }

    private Optional<byte[]> valueOf(int identifier) {
        return switch (identifier) {
            case Identifiers.BOOT_SOFTWARE -> text(BOOT_SOFTWARE);
            case Identifiers.ACTIVE_SESSION -> Optional.of(new byte[] {(byte) sessions.active()});
            case Identifiers.SOFTWARE_VERSION, Identifiers.SUPPLIER_SOFTWARE_VERSION ->
                text(
                        installedBytes() == 0
                                ? "no image"
                                : board.journal().entry().image().hashHex());
            case Identifiers.SERIAL_NUMBER, Identifiers.SYSTEM_NAME -> text(ecuId);
            case Identifiers.VIN -> text(SYNTHETIC_VIN);
            case Identifiers.HARDWARE_NUMBER -> text(board.profile().hardware());
            case Identifiers.UPDATE_STATUS -> Optional.of(status().toBytes());
            case Identifiers.LAST_FAULT -> Optional.of(transfers.lastFault().toBytes());
            case Identifiers.IMAGE_DIGEST -> imageDigest();
            default -> Optional.empty();
        };
    }

    private UpdateStatus status() {
        JournalEntry entry = board.journal().entry();
        UpdateStatus.State state = switch (entry.phase()) {
            case INSTALLED ->
                sessions.isApplicationRunning() ? UpdateStatus.State.RUNNING : UpdateStatus.State.INSTALLED;
            case UPDATING -> UpdateStatus.State.UPDATING;
            case STAGED, BLOCK_LOST -> UpdateStatus.State.NEEDS_WHOLE_BLOCK;
            case NO_IMAGE -> UpdateStatus.State.NO_IMAGE;
        };
        return new UpdateStatus(state, entry.blocksDone(), entry.patchId());
    }

    /** With no image installed, that of zero bytes. */
    private Optional<byte[]> imageDigest() {
        return board.code()
                .reader()
                .read(board.journal().entry().leadBytes(), installedBytes())
                .map(image -> new Message()
                        .u32(image.length)
                        .bytes(Checksums.sha256(image))
                        .toBytes());
    }

    private int installedBytes() {
        JournalEntry entry = board.journal().entry();
        return entry.phase() == JournalEntry.Phase.INSTALLED ? entry.image().bytes() - entry.leadBytes() : 0;
    }

    private static Optional<byte[]> text(String value) {
        return Optional.of(value.getBytes(StandardCharsets.UTF_8));
    }
}
