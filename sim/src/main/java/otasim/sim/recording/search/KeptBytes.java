package otasim.sim.recording.search;

import otasim.delta.InvalidInputException;
import otasim.sim.recording.Exchange;

/** Counts the memory of the exchanges that are kept, so that a recording is refused before it fills a heap of 256 MB. */
final class KeptBytes {
    private static final long LIMIT_BYTES = 160 << 20;

    /** An exchange's objects, without the bytes of its messages. */
    private static final int EXCHANGE_BYTES = 512;

    private final String fileName;
    private long bytes;

    KeptBytes(String fileName) {
        this.fileName = fileName;
    }

    private static long sizeOf(Exchange exchange) {
        return (long) EXCHANGE_BYTES
                + exchange.request().bytes().length
                + exchange.answer().map(answer -> answer.bytes().length).orElse(0);
    }

    void keep(Exchange exchange) {
        bytes += sizeOf(exchange);
        if (bytes > LIMIT_BYTES) {
            throw new InvalidInputException(fileName + ": its programming runs take more than the limit of "
                    + (LIMIT_BYTES >> 20) + " MiB. Cut out the run that matters");
        }
    }

    void release(Exchange exchange) {
        bytes -= sizeOf(exchange);
    }
}
