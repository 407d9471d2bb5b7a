package otasim.delta.tuned;

import java.util.BitSet;
import java.util.List;
import otasim.delta.match.Copy;
import otasim.delta.tuned.relocation.Predictor;

/** A block's parse, turned into answers to the questions that the grammar asks. */
final class BlockScript implements Script {
    private final byte[] newImage;
    private final int start;
    private final List<Copy> copies;
    private final BitSet misses = new BitSet();
    private int nextCopy;
    private int copyEnd;
    private int nextMiss = -1;

    /** Runs {@code predictor} over the block, to see which bytes it will miss. */
    BlockScript(byte[] newImage, int start, int end, List<Copy> copies, Predictor predictor) {
        this.newImage = newImage;
        this.start = start;
        this.copies = copies;
        predictor.beginBlock(start, end);
        copies.forEach(copy -> follow(copy, predictor));
        misses.set(end - start);
    }

    @Override
    public int byteAt(int position) {
        return newImage[position] & 0xFF;
    }

    @Override
    public boolean startsCopy(int position) {
        return nextCopy < copies.size() && copies.get(nextCopy).start() == position;
    }

    @Override
    public int beginCopy() {
        Copy copy = copies.get(nextCopy++);
        copyEnd = copy.end();
        return copy.source();
    }

    @Override
    public int copyEnd() {
        return copyEnd;
    }

    @Override
    public boolean isClean(int position, int bytes) {
        if (nextMiss < position) {
            nextMiss = start + misses.nextSetBit(position - start);
        }
        return position + bytes <= Math.min(nextMiss, copyEnd);
    }

    private void follow(Copy copy, Predictor predictor) {
        while (predictor.position() < copy.start()) {
            predictor.acceptLiteral(byteAt(predictor.position()));
        }
        predictor.beginCopy(copy.source());
        for (int position = copy.start(); position < copy.end(); position++) {
            if (predictor.predict() != byteAt(position)) {
                misses.set(position - start);
            }
            predictor.acceptCopied(byteAt(position));
        }
        if (predictor.remainingBytes() > 0) {
            predictor.predict();
            predictor.endCopy();
        }
    }
}
