package otasim.sim.recording;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import otasim.delta.InvalidInputException;
import otasim.delta.image.ImageFiles;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Message;
import otasim.link.uds.Service;
import otasim.sim.text.Figures;

/**
 * A RequestDownload with its TransferData blocks.
 *
 * @param opening the RequestDownload; empty if the recording lacks it
 * @param blocks in order, without those that were refused or sent again
 * @param repeatedBlocks how often a block was sent again
 * @param exit the RequestTransferExit, which some tools never send
 */
public record Download(
        Role role, Optional<Exchange> opening, List<Block> blocks, int repeatedBlocks, Optional<Exchange> exit) {
    /** The service id and the counter, which count towards a block's length. */
    public static final int BLOCK_HEADER_BYTES = 2;

    /** What a download is for. */
    public enum Role {
        IMAGE,
        /** Code that the ECU runs from RAM in order to erase and program. */
        FLASH_DRIVER
    }

    /**
     * One TransferData.
     *
     * @param offset of its data in the download. Blocks that were lost before it count as long as the longest.
     */
    public record Block(long offset, Exchange exchange) {
        public int dataBytes() {
            return exchange.request().length() - BLOCK_HEADER_BYTES;
        }

        int recordedBytes() {
            return Math.max(0, exchange.request().bytes().length - BLOCK_HEADER_BYTES);
        }
    }

    /** The downloads among the exchanges of one run, recorded or simulated. */
    public static List<Download> among(List<Exchange> exchanges) {
        return FlashDrivers.mark(DownloadCollector.collect(exchanges), exchanges);
    }

    Download as(Role other) {
        return new Download(other, opening, blocks, repeatedBlocks, exit);
    }

    public boolean isImage() {
        return role == Role.IMAGE;
    }

    /** The announced address and size. With a data format other than 0, the size may be that after unpacking. */
    public Optional<MemoryRange> range() {
        return requestDownload().flatMap(exchange -> exchange.request().rangeAt(2));
    }

    /** The dataFormatIdentifier: 0 for plain bytes, else the maker's compression and encryption. */
    public OptionalInt dataFormat() {
        return range().isPresent()
                ? OptionalInt.of(opening.orElseThrow().request().at(1))
                : OptionalInt.empty();
    }

    /** The ECU's maxNumberOfBlockLength, which counts the service id and the counter. */
    public OptionalLong grantedBlockLength() {
        TimedMessage answer = requestDownload().flatMap(Exchange::answer).orElse(null);
        int lengthBytes = answer == null ? 0 : answer.at(1) >> 4;
        return answer == null || lengthBytes < 1 || lengthBytes >= Long.BYTES || answer.bytes().length < 2 + lengthBytes
                ? OptionalLong.empty()
                : OptionalLong.of(Message.number(answer.bytes(), 2, lengthBytes));
    }

    private Optional<Exchange> requestDownload() {
        return opening.filter(exchange -> exchange.is(Service.REQUEST_DOWNLOAD));
    }

    /** The longest TransferData, counted as {@link #grantedBlockLength} is; 0 if there is none. */
    public int usedBlockLength() {
        return blocks.stream()
                .mapToInt(block -> block.exchange().request().length())
                .max()
                .orElse(0);
    }

    /** The data that crossed the bus, whether it was recorded or lost. */
    public long bytes() {
        if (blocks.isEmpty()) {
            return 0;
        }
        Block last = blocks.get(blocks.size() - 1);
        long seen = last.offset() + last.dataBytes();
        // An accepted exit shows that the last blocks were sent, even if they were not recorded.
        long unseen =
                exit.filter(Exchange::isAccepted).isPresent() ? plainSize().orElse(0) - seen : 0;
        return unseen > 0 && unseen <= usedBlockLength() - BLOCK_HEADER_BYTES ? seen + unseen : seen;
    }

    /** The part of {@link #bytes} whose values the recording lacks. */
    public long lostBytes() {
        return bytes() - blocks.stream().mapToLong(Block::recordedBytes).sum();
    }

    /** Whether the download got to its end. Frames may have been lost on the way. */
    public boolean isFinished() {
        return exit.filter(exchange -> !exchange.isRefused()).isPresent()
                || (plainSize().isPresent()
                        && bytes() >= plainSize().getAsLong()
                        && blocks.stream().skip(Math.max(0, blocks.size() - 1)).allMatch(Download::wasSentWhole));
    }

    /** Whether the ECU was content with fewer bytes than were announced. The counter hides a loss of 256 blocks. */
    boolean isShort() {
        return exit.filter(Exchange::isAccepted).isPresent()
                && bytes() < plainSize().orElse(0);
    }

    private static boolean wasSentWhole(Block block) {
        return block.exchange().request().isWhole() || block.exchange().isAccepted();
    }

    private OptionalLong plainSize() {
        return dataFormat().orElse(-1) == 0
                ? OptionalLong.of(range().orElseThrow().sizeBytes())
                : OptionalLong.empty();
    }

    /** False for KWP2000 and GMLAN, whose blocks have no counter and may have other headers. */
    public boolean followsIso14229() {
        return blocks.stream().noneMatch(block -> DownloadCollector.lacksCounter(block.exchange()));
    }

    /**
     * A new array of the data as it was sent, with {@code filler} for what was lost.
     *
     * @throws InvalidInputException if that is more than an image may hold
     */
    public byte[] content(byte filler) {
        if (bytes() > ImageFiles.MAX_IMAGE_BYTES) {
            throw new InvalidInputException("the recorded download has " + Figures.bytes(bytes())
                    + ", more than the limit of " + Figures.bytes(ImageFiles.MAX_IMAGE_BYTES)
                    + " for an image. Record a smaller one");
        }
        byte[] content = new byte[(int) bytes()];
        Arrays.fill(content, filler);
        for (Block block : blocks) {
            if (block.recordedBytes() > 0) {
                System.arraycopy(
                        block.exchange().request().bytes(),
                        BLOCK_HEADER_BYTES,
                        content,
                        (int) block.offset(),
                        block.recordedBytes());
            }
        }
        return content;
    }

    /** The frames of all its blocks together, but for those blocks that lost some. */
    public Segmentation segmentation() {
        return blocks.stream()
                .map(block -> block.exchange().request())
                .filter(TimedMessage::isWhole)
                .map(TimedMessage::segmentation)
                .reduce(Segmentation.NONE, Segmentation::plus);
    }

    public Exchange firstExchange() {
        return opening.orElseGet(() -> blocks.get(0).exchange());
    }

    public Exchange lastExchange() {
        return exit.orElseGet(() -> blocks.isEmpty()
                ? firstExchange()
                : blocks.get(blocks.size() - 1).exchange());
    }

    public long nanos() {
        return lastExchange().endNanos() - firstExchange().startNanos();
    }
}
