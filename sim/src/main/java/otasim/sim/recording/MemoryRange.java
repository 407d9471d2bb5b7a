package otasim.sim.recording;

import otasim.link.uds.Message;
import java.util.Optional;
/** Memory as a request names it. Some makers put the number of a logical block into the address. */
public record MemoryRange(long address, long size) {
    /** Reads the end of a message: a byte that gives the lengths of size and address, then the address and the size. */
    static Optional<MemoryRange> withLengthsAt(TimedMessage message, int offset) {
        int sizeBytes = message.at(offset) >> 4;
        int addressBytes = message.at(offset) & 0xF;
        if (Math.min(sizeBytes, addressBytes) < 1
                || Math.max(sizeBytes, addressBytes) > Long.BYTES
                || !message.isWhole()
                || message.length() != offset + 1 + addressBytes + sizeBytes) {
            return Optional.empty();
        }
        long address = Message.number(message.bytes(), offset + 1, addressBytes);
        long size = Message.number(message.bytes(), offset + 1 + addressBytes, sizeBytes);
        return (address | size) >>> 62 == 0 ? Optional.of(new MemoryRange(address, size)) : Optional.empty();
    }

    public long end() {
        return address + size;
    }
}
