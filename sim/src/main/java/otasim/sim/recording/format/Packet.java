package otasim.sim.recording.format;

import java.nio.ByteBuffer;

/**
 * One packet of a pcap or pcapng file.
 *
 * @param port the name of the interface that captured it
 * @param bytes in the byte order of the machine that wrote the file
 */
record Packet(String port, int linkType, long nanos, ByteBuffer bytes) {
    static final int MAX_BYTES = 1 << 20;

    static void requireWithinLimit(long bytes) {
        if (bytes > MAX_BYTES) {
            throw new UnreadableRecord("it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
        }
    }
}
