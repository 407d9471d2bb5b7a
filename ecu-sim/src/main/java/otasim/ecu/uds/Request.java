package otasim.ecu.uds;

import java.util.Optional;
import java.util.stream.IntStream;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/** One request, and the way to answer it. A handler answers exactly once, now or later. */
record Request(Service service, byte[] bytes, Responder responder) {
    private static final int MAX_RANGE_FIELD_BYTES = 4;

    /** Sends the final response; {@code afterwards} runs once it has left, or at once if it is suppressed. */
    @FunctionalInterface
    interface Responder {
        void respond(byte[] response, Runnable afterwards);
    }

    int length() {
        return bytes.length;
    }

    int u8(int offset) {
        return bytes[offset] & 0xFF;
    }

    int u16(int offset) {
        return (int) Message.number(bytes, offset, 2);
    }

    int u32(int offset) {
        return (int) Message.number(bytes, offset, 4);
    }

    /** Whether the format byte at this offset names widths of address and size that we support. */
    boolean hasRangeFormat(int offset) {
        return IntStream.of(u8(offset) & 0x0F, u8(offset) >> 4)
                .allMatch(width -> width >= 1 && width <= MAX_RANGE_FIELD_BYTES);
    }

    /** Reads the format byte, address and size that end a request. Empty if the length is not what the format says. */
    Optional<MemoryRange> range(int offset) {
        int addressBytes = u8(offset) & 0x0F;
        int sizeBytes = u8(offset) >> 4;
        if (!hasRangeFormat(offset) || length() != offset + 1 + addressBytes + sizeBytes) {
            return Optional.empty();
        }
        return Optional.of(new MemoryRange(
                Message.number(bytes, offset + 1, addressBytes),
                Message.number(bytes, offset + 1 + addressBytes, sizeBytes)));
    }

    int subFunction() {
        return u8(1) & ~Service.SUPPRESS_BIT;
    }

    boolean suppressesPositiveResponse() {
        return service.hasSubFunction() && length() > 1 && (u8(1) & Service.SUPPRESS_BIT) != 0;
    }

    /** The start of the positive response, with the sub-function echoed if there is one. */
    Message positive() {
        return service.hasSubFunction() ? service.response().u8(subFunction()) : service.response();
    }

    void answer(Message response) {
        answer(response, () -> {});
    }

    void answer(Message response, Runnable afterwards) {
        responder.respond(response.toBytes(), afterwards);
    }

    void refuse(NegativeCode code) {
        responder.respond(code.responseTo(service.id()), () -> {});
    }
}
