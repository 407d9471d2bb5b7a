package otasim.delta.tuned.relocation;

import otasim.delta.decode.Arena;
import otasim.delta.decode.Operation;
import otasim.delta.decode.Work;
import otasim.delta.match.Source;
import otasim.delta.tuned.isa.Form;

/**
 * Predicts each byte of a copy. Mostly the prediction is the source's byte. But when code moves, every call, branch and
 * pointer that refers to it changes, so a plain copy would be wrong at each of these references.
 *
 * <p>The predictor therefore looks at the source's next four bytes. {@link InstructionTracker} says whether an
 * instruction or a pointer may start here. If the bytes are a reference, {@link Relocator} guesses how far its target
 * has moved, and the bytes of the reference rewritten for that target are predicted instead. Once its true bytes are
 * known, the relocator learns from them.
 *
 * <p>Encoder and decoder run the same predictor. It depends only on the copies and on the bytes produced, never on the
 * probability model, so the encoder can run it ahead to see which bytes it will miss.
 */
public final class Predictor {
    /** A prediction reads this many bytes of the source, but none that lie beyond the block's end once copied. */
    public static final int WINDOW_BYTES = 4;
    /** The number of values of {@link #place()}. */
    public static final int PLACES = 20;

    /** A copy this long shows where its bytes have moved. */
    private static final int MIN_LEARNED_COPY_BYTES = 16;

    private final Relocation relocation;
    private final Images images;
    private final Work work;
    private final InstructionTracker tracker;
    private final Reference reference;
    private final Relocator relocator;
    private int position;
    private int blockEnd;
    private int source;
    private int copyStart;
    private int window;
    private byte windowBytes;
    /** 0 outside a reference. */
    private byte referenceBytes;

    private byte referenceBytesDone;

    public Predictor(Arena arena, Work work, Relocation relocation, Images images) {
        arena.scalars("architecture", Architecture.class);
        arena.scalars("predictor state", Predictor.class);
        arena.scalars("instruction tracker", InstructionTracker.class);
        arena.scalars("current reference", Reference.class);
        this.relocation = relocation;
        this.images = images;
        this.work = work;
        tracker = new InstructionTracker(relocation.architecture());
        reference = new Reference(relocation.architecture());
        relocator = new Relocator(arena, work, relocation.map(), reference);
    }

    public void beginBlock(int start, int end) {
        position = start;
        blockEnd = end;
        tracker.begin(start);
        relocator.beginBlock();
        endReference();
    }

    public void beginCopy(int newSource) {
        source = newSource;
        copyStart = position;
        window = 0;
        windowBytes = 0;
    }

    public void endCopy() {
        if (!Source.isNew(source) && position - copyStart >= MIN_LEARNED_COPY_BYTES) {
            relocator.learnCopy(sourceAddress(copyStart), sourceAddress(position - 1), -Source.offset(source));
        }
        endReference();
    }

    /** The next byte of a copy. Call it once before each {@link #acceptCopied}, and before {@link #endCopy}. */
    public int predict() {
        fillWindow();
        if (windowBytes == WINDOW_BYTES && (referenceBytes == 0 || isExpectedUnchanged())) {
            recognise();
        }
        return (referenceBytes == 0 ? window : relocator.expected() >>> (Byte.SIZE * referenceBytesDone)) & 0xFF;
    }

    public void acceptCopied(int value) {
        window >>>= Byte.SIZE;
        windowBytes--;
        acceptLiteral(value);
        if (referenceBytes != 0 && ++referenceBytesDone == referenceBytes) {
            relocator.learn(producedOfReference());
            endReference();
        }
    }

    public void acceptLiteral(int value) {
        tracker.accept(value);
        position++;
        if (tracker.phase() == 0) {
            work.add(Operation.SCAN, 1); // The look-up of an instruction's length.
        }
    }

    /** The offset in the new image of the next byte. */
    public int position() {
        return position;
    }

    public int remainingBytes() {
        return blockEnd - position;
    }

    /** The source's next four bytes as they are in flash, the first in the lowest bits. */
    public int window() {
        return window;
    }

    /** The last four bytes produced, the latest in the highest bits. */
    public int recent() {
        return tracker.recent();
    }

    /** Where the next byte lies: 0 to 3 in an instruction, and 4 more for each kind of reference. */
    public int place() {
        return referenceBytes == 0 ? tracker.phase() : reference.form().kind().id() << 2 | referenceBytesDone;
    }

    /** How the current reference was guessed, below {@link Relocator#BASES}; 0 outside one. */
    public int basis() {
        return referenceBytes == 0 ? 0 : relocator.basis();
    }

    /** Whether the next byte belongs to a reference whose earlier bytes were as expected. */
    public boolean isInIntactReference() {
        int doneMask = (1 << (Byte.SIZE * referenceBytesDone)) - 1;
        return referenceBytes != 0 && ((producedOfReference() ^ relocator.expected()) & doneMask) == 0;
    }

    public int referenceBytesDone() {
        return referenceBytesDone;
    }

    public Relocation relocation() {
        return relocation;
    }

    public Relocator relocator() {
        return relocator;
    }

    private void fillWindow() {
        int from = position + Source.offset(source);
        boolean isNew = Source.isNew(source);
        int wanted = Math.min(WINDOW_BYTES, blockEnd - position);
        if (isNew && Source.offset(source) < 0) {
            wanted = Math.min(wanted, -Source.offset(source));
        }
        for (; windowBytes < wanted; windowBytes++) {
            int offset = from + windowBytes;
            window |= (isNew ? images.newByte(offset) : images.oldByte(offset)) << (Byte.SIZE * windowBytes);
        }
    }

    /** A reference that is expected to stay as it is may be none, so it gives way to one that starts inside it. */
    private boolean isExpectedUnchanged() {
        return relocator.expected() == reference.word() && isInIntactReference();
    }

    private void recognise() {
        if (tracker.atInstruction()) {
            work.add(Operation.SCAN, 1);
            if (tracker.recognise(window, Source.offset(source), reference)) {
                beginReference();
                if (reference.form().kind() != Form.Kind.NEAR && !relocator.isDistrusted()) {
                    return;
                }
            }
        }
        if (tracker.mayBeAtPointer() && !Source.isNew(source)) {
            int target = relocation.architecture().ordered(window);
            ShiftMap map = relocation.map();
            if (referenceBytes == 0 ? map.isInMovedRegion(target) : map.shiftAt(target) != 0) {
                reference.setPointer(window);
                beginReference();
            }
        }
    }

    private void beginReference() {
        relocator.guess(source, sourceAddress(copyStart), sourceAddress(position));
        referenceBytes = (byte) reference.form().bytes();
        referenceBytesDone = 0;
    }

    private void endReference() {
        referenceBytes = 0;
        referenceBytesDone = 0;
    }

    private int producedOfReference() {
        return tracker.recent() >>> (Integer.SIZE - Byte.SIZE * referenceBytesDone);
    }

    private int sourceAddress(int newPosition) {
        return relocation.architecture().linkAddress() + newPosition + Source.offset(source);
    }
}
