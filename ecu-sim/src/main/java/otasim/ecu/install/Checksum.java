package otasim.ecu.install;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a tester gives its check of a download.
 *
 * @param range the addresses that the CRC covers, if it says
 * @param matchesBytesSent whether the CRC is that of the download as it crossed the bus
 */
public record Checksum(OptionalInt crc, Optional<MemoryRange> range, boolean matchesBytesSent) {
    public static final Checksum NONE = new Checksum(OptionalInt.empty(), Optional.empty(), false);
}
