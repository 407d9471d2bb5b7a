package otasim.delta.compose;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import otasim.delta.block.DeltaTarget;
import otasim.delta.block.StreamDecoder;
import otasim.delta.decode.Arena;
import otasim.delta.decode.PatchException;
import otasim.delta.decode.Work;
import otasim.delta.patch.BlockHeader;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.Patch;
import otasim.delta.patch.SparseBlock;

/** Reads a {@code block} or {@code wide-block} patch without its base: it notes where each byte would come from. */
final class DeltaReader implements DeltaTarget {
    private final Patch patch;
    private final int oldBytes;
    private final List<ImageDelta.Copy> copies = new ArrayList<>();
    private final byte[] residue;
    private int position;
    private int blockEnd;
    private int oldCursor;
    private int oldLimit;
    /** How many bytes before the two cursors make a copy that is not listed yet. */
    private int copiedBytes;

    private DeltaReader(Patch patch) {
        this.patch = patch;
        oldBytes = patch.header().oldImage().bytes();
        residue = new byte[patch.header().newImage().bytes()];
    }

    static ImageDelta read(Patch patch) {
        return new DeltaReader(patch).readBlocks();
    }

    private ImageDelta readBlocks() {
        int unread = patch.blocks().size();
        for (int block = 0; position < residue.length; block++) {
            blockEnd = position + patch.layout().usedBytes(block, residue.length);
            if (unread > 0 && patch.blocks().get(unread - 1).index() == block) {
                readRecord(patch.blocks().get(--unread));
            } else if (patch.layout().usedBytes(block, oldBytes) == blockEnd - position) {
                ImageDelta.append(copies, new ImageDelta.Copy(position, blockEnd, position));
            } else if (!patch.header().newImage().covers(patch.layout(), block)) {
                Arrays.fill(residue, position, blockEnd, (byte)
                        patch.header().surroundings().erasedValue());
            } else {
                throw PatchException.damaged("block " + block + " is missing");
            }
            position = blockEnd;
        }
        if (unread > 0) {
            throw PatchException.damaged("its blocks are not in order from the highest down");
        }
        return new ImageDelta(copies, residue);
    }

    private void readRecord(BlockRecord record) {
        if (patch.isStored(record)) {
            System.arraycopy(record.payload(), 0, residue, position, record.payload().length);
            return;
        }
        ByteArrayInputStream payload = new ByteArrayInputStream(record.payload());
        IntSupplier input = () -> Math.max(0, payload.read());
        if (record.header().kind() == BlockHeader.Kind.SPARSE) {
            SparseBlock sparse = new SparseBlock();
            sparse.begin(patch.header().surroundings().erasedValue());
            while (position < blockEnd) {
                extra(sparse.next(input));
            }
            return;
        }
        oldCursor = position;
        oldLimit = Math.min(oldBytes, patch.layout().start(record.index() + 1));
        StreamDecoder stream = new StreamDecoder(new Arena(Integer.MAX_VALUE), input, new Work(), this);
        stream.begin();
        while (position < blockEnd) {
            stream.step();
        }
        endCopy();
    }

    @Override
    public int roomBytes() {
        return blockEnd - position;
    }

    @Override
    public void diff(int difference) {
        if (oldCursor < 0 || oldCursor >= oldLimit) {
            throw PatchException.damaged("it reads offset " + oldCursor + ", where the old image is not at that time");
        }
        residue[position++] = (byte) difference;
        oldCursor++;
        copiedBytes++;
    }

    @Override
    public void extra(int value) {
        endCopy();
        residue[position++] = (byte) value;
    }

    @Override
    public void seek(int distance) {
        endCopy();
        oldCursor += distance;
    }

    private void endCopy() {
        if (copiedBytes > 0) {
            ImageDelta.append(copies, new ImageDelta.Copy(position - copiedBytes, position, oldCursor - copiedBytes));
            copiedBytes = 0;
        }
    }
}
