package otasim.delta.patch;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import otasim.delta.bytes.Fields;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.PatchException;
import otasim.delta.decode.PatchInput;
import otasim.delta.layout.BlockLayout;

/** Reads a patch's header, layout and parameters as they arrive, and checks their CRC. */
final class PreambleReader {
    private static final int MAX_IDLE_STEPS = 4_096;
    private static final int MAX_RUN_BYTES = 2 * Fields.MAX_VARINT_BYTES;

    private enum Stage {
        HEADER,
        LAYOUT,
        PARAMETERS,
        PADDING,
        CHECKSUM,
        DONE
    }

    private final PatchInput input;
    private final BlockLayout layout;

    private final Function<PatchHeader, BlockDecoder> decoderFactory;
    private Stage stage = Stage.HEADER;

    private @Nullable HeaderFormat format;
    private @Nullable PatchHeader header;
    private @Nullable BlockDecoder decoder;
    private int blocksCompared;
    private int stepsLeft;
    private int patchId;

    PreambleReader(
            PatchInput input,
            BlockLayout layout,
            HeaderFormat format,
            Function<PatchHeader, BlockDecoder> decoderFactory) {
        this.format = format;
        this.input = input;
        this.layout = layout;
        this.decoderFactory = decoderFactory;
    }

    /** Reads what it can; false means that it needs more input. */
    boolean advance() {
        while (stage != Stage.DONE) {
            if (!step()) {
                return false;
            }
        }
        return true;
    }

    PatchHeader header() {
        return Objects.requireNonNull(header);
    }

    BlockDecoder decoder() {
        return Objects.requireNonNull(decoder);
    }

    int patchId() {
        return patchId;
    }

    private boolean step() {
        return switch (stage) {
            case HEADER -> input.readFields(HeaderFormat.MAX_PIECE_BYTES, this::readHeader);
            case LAYOUT -> input.readFields(MAX_RUN_BYTES, this::compareRun);
            case PARAMETERS -> readParameters();
            case PADDING -> skipPadding();
            case CHECKSUM -> input.readFields(Integer.BYTES, this::checkCrc);
            case DONE -> true;
        };
    }

    private void readHeader(IntSupplier in) {
        Objects.requireNonNull(format).readPiece(in);
        header = format.header().orElse(null);
        if (header != null) {
            format = null;
            stage = Stage.LAYOUT;
        }
    }

    private void compareRun(IntSupplier in) {
        BlockLayout.Run run = LayoutField.readRun(in);
        for (int i = 0; i < run.count(); i++, blocksCompared++) {
            if (blocksCompared == layout.blockCount() || layout.size(blocksCompared) != run.blockBytes()) {
                throw new PatchException(
                        PatchException.Kind.WRONG_LAYOUT,
                        "the patch was made for other erase blocks than this ECU's (" + layout
                                + "). Give the same --ecu as for `otasim diff`");
            }
        }
        if (layout.start(blocksCompared) >= header().spanBytes()) {
            decoder = decoderFactory.apply(header());
            stepsLeft = MAX_IDLE_STEPS;
            input.beginSection(header().parameterBytes());
            stage = Stage.PARAMETERS;
        }
    }

    private boolean readParameters() {
        if (!input.isReadyForStep()) {
            return false;
        }
        int bytesBefore = input.sectionBytesLeft();
        if (decoder().readParameters()) {
            stage = Stage.PADDING;
        } else if (input.sectionBytesLeft() == bytesBefore && --stepsLeft == 0) {
            throw PatchException.damaged("its parameters never end");
        }
        return true;
    }

    private boolean skipPadding() {
        boolean skipped = input.skipSection();
        if (skipped) {
            patchId = input.endChecksum();
            stage = Stage.CHECKSUM;
        }
        return skipped;
    }

    private void checkCrc(IntSupplier in) {
        if (Fields.readInt(in) != patchId) {
            throw PatchException.damaged("its header fails its checksum");
        }
        stage = Stage.DONE;
    }
}
