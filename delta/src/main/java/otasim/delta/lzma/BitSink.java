package otasim.delta.lzma;

/** Takes the decisions that make up a packet, to code them or to price them. */
interface BitSink {
    /** One bit, under the probability at this index of the {@link Model}. */
    void decide(int index, int bit);

    /** The lowest bits of a value, highest first, each under the probability for the bits before it. */
    void tree(int root, int bits, int value);

    /** The lowest bits of a value, highest first, at even odds. */
    void even(int bits, int value);
}
