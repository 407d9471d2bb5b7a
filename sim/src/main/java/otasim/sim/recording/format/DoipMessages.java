package otasim.sim.recording.format;

import java.util.Arrays;
import otasim.link.transport.Reassembly;
import otasim.link.uds.Message;
import otasim.link.uds.Service;
import otasim.sim.recording.TimedMessage;

/**
 * Cuts one direction of a TCP stream into DoIP messages, and reports the diagnostic ones. A header has the version, its
 * complement, the type and the length. If one is lost, the next is searched for.
 */
final class DoipMessages {
    private static final int HEADER_BYTES = 8;
    private static final int ADDRESS_BYTES = 4;
    private static final int DIAGNOSTIC = 0x8001;
    private static final int NEWEST_VERSION = 4;

    private final Reading reading;
    private final String sourceHost;
    private final String targetHost;
    private final byte[] header = new byte[HEADER_BYTES];
    private final long[] headerNanos = new long[HEADER_BYTES];
    private final Reassembly payload = new Reassembly();
    private int headerBytes;
    private int length;
    private long missingBytes;
    private boolean hasLoss;
    private long lastNanos;

    DoipMessages(Reading reading, String sourceHost, String targetHost) {
        this.reading = reading;
        this.sourceHost = sourceHost;
        this.targetHost = targetHost;
    }

    /** Whether a version and a type that travels over TCP stand here. */
    static boolean startsMessage(byte[] data, int offset) {
        if (data.length < offset + 4
                || data[offset] < 1
                || data[offset] > NEWEST_VERSION
                || data[offset + 1] != ~data[offset]) {
            return false;
        }
        long type = Message.number(data, offset + 2, 2);
        return type <= 0x0008 || (type >= DIAGNOSTIC && type <= 0x8004) || (type >= 0x4001 && type <= 0x4004);
    }

    void add(byte[] data, int from, long nanos) {
        lastNanos = nanos;
        for (int offset = from; offset < data.length; ) {
            if (missingBytes == 0) {
                addToHeader(data[offset++]);
                continue;
            }
            int count = (int) Math.min(missingBytes, data.length - offset);
            if (!hasLoss) {
                payload.append(data, offset, count);
            }
            offset += count;
            missingBytes -= count;
            if (missingBytes == 0) {
                finish();
            }
        }
    }

    private void addToHeader(byte next) {
        headerNanos[headerBytes] = lastNanos;
        header[headerBytes++] = next;
        if (headerBytes < HEADER_BYTES) {
            return;
        }
        long announced = Message.number(header, 4, Integer.BYTES);
        if (startsMessage(header, 0) && announced <= TimedMessage.MAX_BYTES + ADDRESS_BYTES) {
            length = (int) announced;
            missingBytes = announced;
            headerBytes = 0;
        } else {
            System.arraycopy(header, 1, header, 0, --headerBytes);
            System.arraycopy(headerNanos, 1, headerNanos, 0, headerBytes);
        }
    }

    void lose(long bytes) {
        headerBytes = 0;
        hasLoss = true;
        missingBytes -= bytes;
        if (missingBytes <= 0) {
            finish();
        }
    }

    /** Reports what there is of the message. The entity, which names the channel, is the host that answers. */
    void finish() {
        byte[] bytes = payload.take();
        missingBytes = 0;
        hasLoss = false;
        if (bytes.length > ADDRESS_BYTES && Message.number(header, 2, 2) == DIAGNOSTIC) {
            boolean isAnswer = (bytes[ADDRESS_BYTES] & Service.RESPONSE_OFFSET) != 0;
            try {
                reading.doip(
                        isAnswer ? sourceHost : targetHost,
                        (int) Message.number(bytes, 0, 2),
                        (int) Message.number(bytes, 2, 2),
                        Arrays.copyOfRange(bytes, ADDRESS_BYTES, bytes.length),
                        length - ADDRESS_BYTES,
                        headerNanos[0],
                        lastNanos);
            } catch (UnreadableRecord e) {
                reading.unreadable(e);
            }
        }
    }
}
