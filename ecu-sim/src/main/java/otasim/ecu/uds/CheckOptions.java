package otasim.ecu.uds;

import java.util.Optional;
import java.util.OptionalInt;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Identifiers;

/**
 * The options of the memory check, whose form each maker chooses. A range may come first, with or without a format byte.
 * A CRC-32 may follow, bare or after its length or a block number.
 */
record CheckOptions(Optional<MemoryRange> range, OptionalInt crc) {
    private static final int BARE_RANGE_BYTES = 2 * Integer.BYTES;

    /** Empty if the bytes from this offset on have none of these forms. */
    static Optional<CheckOptions> parse(Request request, int offset) {
        return withCrcAt(request, offset, Optional.empty())
                .or(() -> request.rangeAt(offset)
                        .flatMap(range -> withCrcAt(request, request.rangeEnd(offset), Optional.of(range))
                                // A bare address may begin with a byte that looks like a format.
                                .filter(options -> request.u8(offset) == Identifiers.FOUR_BYTE_RANGE
                                        || bare(request, offset).isEmpty())))
                .or(() -> bare(request, offset));
    }

    private static Optional<CheckOptions> bare(Request request, int offset) {
        return request.length() < offset + BARE_RANGE_BYTES
                ? Optional.empty()
                : withCrcAt(request, offset + BARE_RANGE_BYTES, Optional.of(request.bareRangeAt(offset)));
    }

    private static Optional<CheckOptions> withCrcAt(Request request, int offset, Optional<MemoryRange> range) {
        int bytes = request.length() - offset;
        if (bytes == 0) {
            return Optional.of(new CheckOptions(range, OptionalInt.empty()));
        }
        boolean hasCrc = bytes == Integer.BYTES
                || bytes == Integer.BYTES + 1
                || (bytes == Integer.BYTES + 2 && request.u16(offset) == Integer.BYTES);
        return hasCrc
                ? Optional.of(new CheckOptions(range, OptionalInt.of(request.u32(request.length() - Integer.BYTES))))
                : Optional.empty();
    }
}
