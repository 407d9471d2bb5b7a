package otasim.ecu.install;

import java.util.List;
import otasim.delta.image.AddressRange;

/** An address and a size, as a request gives them. */
public record MemoryRange(long address, long sizeBytes) {
    public boolean liesIn(List<AddressRange> ranges) {
        return sizeBytes > 0
                && ranges.stream().anyMatch(range -> address >= range.start() && address + sizeBytes <= range.end());
    }
}
