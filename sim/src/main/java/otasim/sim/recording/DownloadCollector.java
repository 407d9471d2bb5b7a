package otasim.sim.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Service;

/** Groups a run's exchanges into downloads, and follows the block counter to find repeated and lost blocks. */
final class DownloadCollector {

    private static final int FIRST_COUNTER = 1;

    private final List<Download> downloads = new ArrayList<>();
    private final List<Exchange> blocks = new ArrayList<>();
    private Optional<Exchange> opening = Optional.empty();
    private int repeatedBlocks;
    private boolean uploading;

    private DownloadCollector() {}

    static List<Download> collect(List<Exchange> exchanges) {
        DownloadCollector collector = new DownloadCollector();
        exchanges.stream().filter(exchange -> !exchange.isRefused()).forEach(collector::add);
        collector.close(Optional.empty());
        return collector.downloads;
    }

    static boolean lacksCounter(Exchange block) {
        return block.answer().filter(answer -> answer.length() == 1).isPresent();
    }

    private void add(Exchange exchange) {
        if (exchange.is(Service.REQUEST_DOWNLOAD) || exchange.serviceId() == Service.REQUEST_FILE_TRANSFER_ID) {
            close(Optional.empty());
            opening = Optional.of(exchange);
        } else if (exchange.is(Service.REQUEST_UPLOAD)) {
            close(Optional.empty());
            uploading = true;
        } else if (exchange.is(Service.TRANSFER_EXIT)) {
            close(Optional.of(exchange));
        } else if (exchange.erases() && !blocks.isEmpty()) {
            close(Optional.empty());
        } else if (exchange.is(Service.TRANSFER_DATA)
                && !uploading
                && exchange.request().length() > Download.BLOCK_HEADER_BYTES) {
            if (!blocks.isEmpty()
                    && repeats(exchange.request(), blocks.get(blocks.size() - 1).request())) {
                replaceLast(exchange);
            } else {
                blocks.add(exchange);
            }
        }
    }

    private boolean repeats(TimedMessage block, TimedMessage before) {
        int shared = Math.min(block.bytes().length, before.bytes().length);
        return block.length() == before.length()
                && Arrays.equals(block.bytes(), 0, shared, before.bytes(), 0, shared)
                && !lacksCounter(blocks.get(blocks.size() - 1));
    }

    private void replaceLast(Exchange repeat) {
        repeatedBlocks++;
        if (repeat.request().isWhole()) {
            blocks.set(blocks.size() - 1, repeat);
        }
    }

    private void close(Optional<Exchange> exit) {
        // With no block, only the ECU's consent shows that this was a download; a file transfer may have been a read.
        boolean wasGranted = opening.filter(asked -> asked.is(Service.REQUEST_DOWNLOAD) && asked.isAccepted())
                .isPresent();
        if (!blocks.isEmpty() || wasGranted) {
            downloads.add(new Download(Download.Role.IMAGE, opening, placedBlocks(), repeatedBlocks, exit));
        }
        blocks.clear();
        opening = Optional.empty();
        repeatedBlocks = 0;
        uploading = false;
    }

    private List<Download.Block> placedBlocks() {
        boolean counted = blocks.stream().noneMatch(DownloadCollector::lacksCounter);
        long fullBytes = blocks.stream()
                        .mapToInt(block -> block.request().length())
                        .max()
                        .orElse(0)
                - (long) Download.BLOCK_HEADER_BYTES;
        List<Download.Block> placed = new ArrayList<>(blocks.size());
        long offset = 0;
        int previous = FIRST_COUNTER - 1;
        for (Exchange exchange : blocks) {
            int counter = exchange.request().at(1) < 0
                    ? (previous + 1) & 0xFF
                    : exchange.request().at(1);
            // Some tools start at 0, and some go from 0xFF to 1. The latter looks like a lost block, but the size
            // tells.
            boolean inTurn = counter == previous
                    || (placed.isEmpty() && opening.isEmpty())
                    || (previous == 0xFF && counter == FIRST_COUNTER && !hasRoomForLostBlock(fullBytes));
            if (counted && !inTurn) {
                offset += ((counter - previous - 1) & 0xFF) * fullBytes;
            }
            Download.Block block = new Download.Block(offset, exchange);
            placed.add(block);
            offset += block.dataBytes();
            previous = counter;
        }
        return placed;
    }

    private boolean hasRoomForLostBlock(long fullBytes) {
        // A compressed download may announce its size after unpacking.
        long size = opening.filter(asked -> asked.request().at(1) == 0)
                .flatMap(asked -> asked.request().rangeAt(2))
                .map(MemoryRange::sizeBytes)
                .orElse(0L);
        return size > blocks.size() * fullBytes;
    }
}
