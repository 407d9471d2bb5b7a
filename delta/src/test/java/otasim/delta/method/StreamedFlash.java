package otasim.delta.method;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.PatchException;
import otasim.delta.decode.Work;
import otasim.delta.layout.BlockLayout;
import otasim.delta.patch.BlockHeader;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchDecoder;
import otasim.delta.patch.RamBudget;

/**
 * The least that an ECU does around a {@link PatchDecoder}: it takes raw bytes that nothing has parsed, and checks the
 * CRCs that the decoder leaves to its caller. Flash that holds no image reads as noise, as does a block that is not staged.
 */
final class StreamedFlash {
    private final BlockLayout layout;
    private final byte[] flash;
    private final byte[] staging;
    private final Random noise = new Random(0);
    private RamBudget budget = RamBudget.DEFAULT;
    private IntSupplier pieceBytes = () -> budget.chunkBytes();
    private Consumer<PatchDecoder> observer = decoder -> {};

    StreamedFlash(Update update) {
        int spanBytes = Math.max(update.oldImage().length, update.newImage().length);
        layout = update.layout();
        flash = new byte[layout.start(Math.min(layout.blockCount(), layout.blocksFor(spanBytes) + 1))];
        staging = new byte[layout.largestBlockBytes()];
        noise.nextBytes(flash);
        System.arraycopy(update.oldImage(), 0, flash, 0, update.oldImage().length);
    }

    StreamedFlash withBudget(RamBudget value) {
        budget = value;
        return this;
    }

    StreamedFlash withPieces(IntSupplier value) {
        pieceBytes = value;
        return this;
    }

    /** Shows the decoder to the observer at every pause. */
    StreamedFlash observedBy(Consumer<PatchDecoder> value) {
        observer = value;
        return this;
    }

    byte[] install(byte[] stream) {
        return checkedImage(run(stream, 0, Integer.MAX_VALUE));
    }

    /** Installs the records before {@code position}, then the rest with a decoder that has seen only the preamble. */
    byte[] installResuming(Patch patch, int position) {
        run(patch.bytes(), 0, position);
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        rest.write(patch.bytes(), 0, patch.preambleBytes());
        rest.write(patch.bytes(), patch.recordOffset(position), patch.bytes().length - patch.recordOffset(position));
        return checkedImage(run(rest.toByteArray(), position, Integer.MAX_VALUE));
    }

    private ImageId run(byte[] stream, int firstRecord, int endRecord) {
        PatchDecoder decoder =
                new PatchDecoder(layout, budget, at -> flash[at] & 0xFF, at -> staging[at] & 0xFF, new Work());
        decoder.resumeAt(firstRecord);
        int fedBytes = 0;
        for (int record = firstRecord; record < endRecord; ) {
            PatchDecoder.Pause pause = decoder.advance();
            observer.accept(decoder);
            switch (pause) {
                case NEEDS_INPUT -> {
                    require(fedBytes < stream.length, "it ends too early");
                    int length = Math.min(pieceBytes.getAsInt(), stream.length - fedBytes);
                    decoder.feed(stream, fedBytes, length);
                    fedBytes += length;
                }
                case PREAMBLE_READ -> {}
                case BLOCK_STARTS -> {
                    require(layout.start(decoder.block().index()) < flash.length, "a block lies outside both images");
                    if (!decoder.block().readsOwnBlock()) {
                        erase(decoder.block().index());
                    }
                }
                case OUTPUT_READY -> {
                    byte[] output = decoder.takeOutput();
                    System.arraycopy(output, 0, staging, decoder.decodedBytes() - output.length, output.length);
                }
                case BLOCK_ENDS -> {
                    replaceBlock(decoder.block(), decoder.blockBytes());
                    record++;
                }
                case FINISHED -> {
                    return decoder.header().newImage();
                }
            }
        }
        return ImageId.EMPTY;
    }

    private void replaceBlock(BlockHeader block, int bytes) {
        require(Checksums.crc32(staging, 0, bytes) == block.crc(), "a block fails its checksum");
        erase(block.index());
        System.arraycopy(staging, 0, flash, layout.start(block.index()), bytes);
    }

    private void erase(int block) {
        byte[] bytes = new byte[layout.size(block)];
        noise.nextBytes(bytes);
        System.arraycopy(bytes, 0, flash, layout.start(block), bytes.length);
    }

    private byte[] checkedImage(ImageId expected) {
        byte[] image = Arrays.copyOf(flash, expected.bytes());
        require(expected.matches(image), "the image fails its checksum");
        return image;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw PatchException.damaged(otherwise);
        }
    }
}
