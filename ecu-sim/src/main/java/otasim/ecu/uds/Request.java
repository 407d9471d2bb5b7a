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
        return rangeAt(offset).filter(range -> rangeEnd(offset) == length());
    }

    /** The same where more may follow. */
    Optional<MemoryRange> rangeAt(int offset) {
        if (!hasRangeFormat(offset) || length() < rangeEnd(offset)) {
            return Optional.empty();
        }
        int addressBytes = u8(offset) & 0x0F;
        return Optional.of(new MemoryRange(
                Message.number(bytes, offset + 1, addressBytes),
                Message.number(bytes, offset + 1 + addressBytes, u8(offset) >> 4)));
    }

    int rangeEnd(int offset) {
        return offset + 1 + (u8(offset) & 0x0F) + (u8(offset) >> 4);
    }

    /** Four bytes of address and four of size, with no format byte. */
    MemoryRange bareRangeAt(int offset) {
        return new MemoryRange(
                Message.number(bytes, offset, Integer.BYTES),
                Message.number(bytes, offset + Integer.BYTES, Integer.BYTES));
    }

    /** Refuses the request, and returns false, unless it has one of these sub-functions and this length. */
    boolean accept(int firstSubFunction, int lastSubFunction, int length) {
        if (subFunction() < firstSubFunction || subFunction() > lastSubFunction) {
            refuse(NegativeCode.SUB_FUNCTION_NOT_SUPPORTED);
            return false;
        }
        if (length() != length) {
            refuse(NegativeCode.INCORRECT_LENGTH);
            return false;
        }
        return true;
    }

    int subFunction() {
        return u8(1) & ~Service.SUPPRESS_BIT;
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
