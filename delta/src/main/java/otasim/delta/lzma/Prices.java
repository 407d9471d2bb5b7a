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

    /** The prices by length, of which those in the given range are filled in. */
    int[] lengths(int number, int fromBytes, int toBytes) {
        int[] known = number == Model.MATCH_LENGTH ? matchLengths : repeatLengths;
        longestPricedBytes = Math.max(longestPricedBytes, toBytes);
        for (int bytes = fromBytes; bytes <= toBytes; bytes++) {
            if (known[bytes] == 0) {
                packets.length(number, bytes);
                known[bytes] = takeTotal();
            }
        }
        return known;
    }

    int distance(int context, int distance) {
        packets.distance(context, distance);
        return takeTotal();
    }

    @Override
    public void decide(int index, int bit) {
        int zeros = probabilities[index];
        total += BY_PROBABILITY[zeros + (((1 << Model.PROBABILITY_BITS) - 2 * zeros) & -bit)];
    }

    @Override
    public void even(int bit) {
        total += ONE_BIT;
    }

    private int takeTotal() {
        int price = total;
        total = 0;
        return price;
    }
}
