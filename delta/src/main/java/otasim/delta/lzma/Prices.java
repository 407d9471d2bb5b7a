package otasim.delta.lzma;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What each part of a packet would cost now, in 64ths of a bit. */
final class Prices implements BitSink {
    private static final int ONE_BIT = 64;
    private static final int[] BY_PROBABILITY = IntStream.rangeClosed(0, 1 << Model.PROBABILITY_BITS)
            .map(odds ->
                    (int) (ONE_BIT * (Model.PROBABILITY_BITS - StrictMath.log(Math.max(1, odds)) / StrictMath.log(2))))
            .toArray();

    private final short[] probabilities;
    private final Packets packets = new Packets(this);
    private final int[] matchLengths;
    private final int[] repeatLengths;
    private int longestPricedBytes;
    private int total;

    Prices(short[] probabilities, int longestBytes) {
        this.probabilities = probabilities;
        matchLengths = new int[longestBytes + 1];
        repeatLengths = new int[longestBytes + 1];
    }

    /** Lengths are priced too often to spell out each time, so their prices stand until this is called. */
    void forgetLengths() {
        Arrays.fill(matchLengths, 0, longestPricedBytes + 1, 0);
        Arrays.fill(repeatLengths, 0, longestPricedBytes + 1, 0);
        longestPricedBytes = 0;
    }

    int literal(int state, byte[] data, int position) {
        packets.literal(state, data, position);
        return takeTotal();
    }

    int matchKind(int state) {
        packets.matchKind(state);
        return takeTotal();
    }

    int repeatKind(int state, int age, boolean isLong) {
        packets.repeatKind(state, age, isLong);
        return takeTotal();
    }

    int length(int number, int bytes) {
        int[] known = number == Model.MATCH_LENGTH ? matchLengths : repeatLengths;
        if (known[bytes] == 0) {
            packets.length(number, bytes);
            known[bytes] = takeTotal();
            longestPricedBytes = Math.max(longestPricedBytes, bytes);
        }
        return known[bytes];
    }

    int distance(int context, int distance) {
        packets.distance(context, distance);
        return takeTotal();
    }

    @Override
    public void decide(int index, int bit) {
        total += priceOf(index, bit);
    }

    @Override
    public void tree(int root, int bits, int value) {
        int sum = 0;
        // From the leaf up: a node's parent is half of it, and its lowest bit is the decision that leads to it.
        for (int node = 1 << bits | (value & ((1 << bits) - 1)); node > 1; node >>= 1) {
            sum += priceOf(root + (node >> 1), node & 1);
        }
        total += sum;
    }

    @Override
    public void even(int bits, int value) {
        total += bits * ONE_BIT;
    }

    private int priceOf(int index, int bit) {
        int zeros = probabilities[index];
        return BY_PROBABILITY[zeros + (((1 << Model.PROBABILITY_BITS) - 2 * zeros) & -bit)];
    }

    private int takeTotal() {
        int price = total;
        total = 0;
        return price;
    }
}
