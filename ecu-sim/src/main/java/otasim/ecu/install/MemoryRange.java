package otasim.ecu.install;

/** An address and a size, as a request gives them. */
public record MemoryRange(long address, long sizeBytes) {
    /** Whether the other range has at least one byte, and lies wholly inside this one. */
    public boolean contains(MemoryRange other) {
        return other.sizeBytes > 0
                && other.address >= address
                && other.address + other.sizeBytes <= address + sizeBytes;
    }
}
