package otasim.ecu.install;

/** An address and a size, as a request gives them. */
public record MemoryRange(long address, long sizeBytes) {}
