package otasim.sim.recording;

import java.util.List;
import java.util.Optional;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Message;

/**
 * One start of the erase routine.
 *
 * @param range empty if the request names none, or only a number of the maker's
 */
public record Erase(Exchange exchange, Optional<MemoryRange> range) {
    private static final int ARGUMENT_OFFSET = 4;

    static List<Erase> among(List<Exchange> exchanges, List<Download> downloads) {
        return exchanges.stream()
                .filter(Exchange::erases)
                .map(exchange -> new Erase(exchange, rangeOf(exchange.request(), downloads)))
                .toList();
    }

    /** Many makers leave out the byte of lengths. Their second word is a size, unless it is just where a download ends. */
    private static Optional<MemoryRange> rangeOf(TimedMessage request, List<Download> downloads) {
        Optional<MemoryRange> withLengths = request.rangeAt(ARGUMENT_OFFSET);
        if (!request.isWhole() || request.length() != ARGUMENT_OFFSET + 2 * Integer.BYTES) {
            return withLengths;
        }
        long address = Message.number(request.bytes(), ARGUMENT_OFFSET, Integer.BYTES);
        long second = Message.number(request.bytes(), ARGUMENT_OFFSET + Integer.BYTES, Integer.BYTES);
        for (Download download : downloads) {
            MemoryRange written = download.range().orElse(null);
            if (written == null) {
                continue;
            }
            if (withLengths.isPresent() && withLengths.get().address() == written.address()) {
                return withLengths;
            }
            long end = written.address() + written.sizeBytes();
            if (address <= written.address() && (second == end || second + 1 == end)) {
                return Optional.of(new MemoryRange(address, end - address));
            }
        }
        return Optional.of(new MemoryRange(address, second));
    }

    /** From the request's last frame to the last that the ECU said. */
    public long nanos() {
        return exchange.endNanos() - exchange.request().lastFrameNanos();
    }
}
