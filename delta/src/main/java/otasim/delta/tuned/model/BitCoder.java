package otasim.delta.tuned.model;

/**
 * Either end of the range coder. Encoder and decoder run the same model code: the encoder passes the true bit in, the
 * decoder's argument is ignored, and both get the true bit back.
 */
public interface BitCoder {
    int PROBABILITY_BITS = 16;

    /** Codes a bit that is 1 with a probability of {@code ones} in 65,536. */
    int code(int bit, int ones);
}
