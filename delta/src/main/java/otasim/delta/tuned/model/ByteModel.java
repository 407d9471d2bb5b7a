package otasim.delta.tuned.model;

import otasim.delta.decode.Arena;
import otasim.delta.tuned.relocation.Predictor;

/**
 * Codes the bytes that cannot be predicted. A literal lies outside any copy and is coded as it is. A correction
 * replaces a wrongly predicted byte of a copy and is coded as its difference from the prediction, because addresses
 * that moved together differ by the same amount.
 *
 * <p>Either takes eight binary decisions, from the highest bit down. The bits so far, after a leading 1, are called the
 * node, since they name a node in the binary tree of all bytes. For each bit this class gives the {@link Mixer} a few
 * contexts, such as the node together with the byte's place in its instruction. It also tells the mixer what two likely
 * bytes would have as their next bit: for a literal, the bytes two and four back, and for a correction, the last two
 * differences.
 */
public final class ByteModel {
    private static final int GUESS_PRIORS = 3 * Byte.SIZE;

    private final Mixer mixer;
    private final Predictor predictor;
    private final BlockHistory history;
    private byte lastDifference;
    private byte earlierDifference;
    private byte lastPredicted;
    private byte lastValue;

    public ByteModel(Arena arena, Mixer mixer, Predictor predictor, BlockHistory history) {
        arena.scalars("latest corrections", ByteModel.class);
        this.mixer = mixer;
        this.predictor = predictor;
        this.history = history;
    }

    public void reset() {
        lastDifference = 0;
        earlierDifference = 0;
        lastPredicted = 0;
        lastValue = 0;
    }

    public int codeLiteral(int known) {
        int phase = predictor.place();
        int recent = predictor.recent();
        int node = 1;
        for (int i = Byte.SIZE - 1; i >= 0; i--) {
            int guesses = guess(recent >>> 16, node, i) * 3 + guess(recent, node, i);
            mixer.begin(Decision.LITERAL, guesses);
            mixer.add(phase << 8 | node);
            mixer.add(((recent >>> 28) << 2 | phase) << 8 | node);
            mixer.add(node);
            node = node << 1 | mixer.code(known >> i & 1);
        }
        return node & 0xFF;
    }

    /** Codes a byte as its difference from the prediction. */
    public int codeCorrection(int predicted, int known) {
        int place = predictor.place();
        int window = predictor.window();
        // Right after another correction this may be the next byte of one number, which takes its sign and carry.
        int carry = history.run() > 0 || history.copyBytes() == 0
                ? 0
                : 1 + (lastDifference < 0 ? 2 : 0) + ((lastValue & 0xFF) < (lastPredicted & 0xFF) ? 1 : 0);
        int node = 1;
        for (int i = Byte.SIZE - 1; i >= 0; i--) {
            int guesses = guess(lastDifference, node, i) * 3 + guess(earlierDifference, node, i);
            // Small differences begin with all zeros or all ones.
            int shape = node == 1 << (7 - i) ? 0 : node == (2 << (7 - i)) - 1 ? 1 : 2;
            mixer.begin(Decision.CORRECTION, shape * Byte.SIZE + i);
            mixer.addPrior(GUESS_PRIORS + guesses * 2 + Math.min(carry, 1));
            mixer.add((place << 3 | carry) << 8 | node);
            mixer.add((window & 0xFF) << 8 | node);
            mixer.add((window >> 8 & 0xFF) << 8 | node);
            mixer.add(node);
            mixer.add(guesses << 3 | carry);
            node = node << 1 | mixer.code((known - predicted) >> i & 1);
        }
        if ((byte) node != lastDifference) {
            earlierDifference = lastDifference;
            lastDifference = (byte) node;
        }
        lastPredicted = (byte) predicted;
        lastValue = (byte) (predicted + node);
        return lastValue & 0xFF;
    }

    /** 0 if the bits so far rule the candidate byte out, else 1 more than its next bit. */
    private static int guess(int candidate, int node, int bit) {
        return ((candidate & 0xFF) | 0x100) >> (bit + 1) == node ? 1 + (candidate >> bit & 1) : 0;
    }
}
