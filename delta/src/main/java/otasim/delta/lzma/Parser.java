package otasim.delta.lzma;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Chooses the packets that spell the data in few bits. A packet is a literal, a match at a new distance, or a repeat of
 * one of the four latest distances. The longest match is not always the best choice, since a shorter one may lead to a
 * cheaper packet after it.
 *
 * <p>The parser therefore finds a shortest path. It walks forward from a position, and at each step offers every packet
 * that can start there to the step at which it would end. Each step keeps its cheapest offer. When no offer reaches
 * beyond the current step, all paths meet there, and the cheapest is read backwards. Prices come from the coder's
 * probabilities, which change as packets are written, so only one stretch of the data is planned at a time.
 */
final class Parser {
    /** A literal has distance 0; any other packet of one byte repeats the last distance. */
    record Packet(int bytes, int distance) {}

    /** A match this long is taken without weighing others, which bounds the work per byte. */
    private static final int LONG_BYTES = 273;

    /** Prices grow stale, so a stretch ends here at the latest. */
    private static final int STRETCH_BYTES = 2_048;

    private static final int STEPS = STRETCH_BYTES + LONG_BYTES + 1;

    private final byte[] data;
    private final MatchTree matches;
    private final Prices prices;
    // The cheapest way found to each step of the stretch: its price, its last packet, and the history after it.
    private final int[] totals = new int[STEPS];
    private final int[] lengths = new int[STEPS];
    private final int[] distances = new int[STEPS];
    private final long[] histories = new long[STEPS];
    private final Deque<Packet> packets = new ArrayDeque<>();
    private int furthest;

    Parser(byte[] data, short[] probabilities) {
        this.data = data;
        matches = new MatchTree(data, LONG_BYTES);
        prices = new Prices(probabilities, LONG_BYTES);
    }

    /** At least one packet, starting at this position. The next call reuses the result. */
    Deque<Packet> plan(int start, long history) {
        packets.clear();
        histories[0] = history;
        furthest = 0;
        int step = 0;
        do {
            int longDistance = offerPackets(step, start + step);
            if (longDistance > 0) {
                packets.add(new Packet(repeatedBytes(start + step, longDistance, Model.MAX_MATCH_BYTES), longDistance));
                break;
            }
            step++;
            histories[step] = History.after(histories[step - lengths[step]], lengths[step], distances[step]);
        } while (step < furthest && step < STRETCH_BYTES);
        if (step > 1) {
            prices.forgetLengths();
        }
        for (; step > 0; step -= lengths[step]) {
            packets.addFirst(new Packet(lengths[step], distances[step]));
        }
        return packets;
    }

    /** Offers every packet that can start here, unless there is a long match: then it returns that one's distance. */
    private int offerPackets(int step, int position) {
        long history = histories[step];
        int state = History.state(history);
        int count = matches.findAt(position);
        if (count > 0 && matches.length(count - 1) == LONG_BYTES) {
            return bestLongDistance(position, history, matches.distance(count - 1));
        }
        int lastDistance = History.distance(history, 0);
        if (step == 0 && count == 0 && !mayRepeat(position, history)) {
            // A literal is the only choice, as it mostly is in data that does not compress, and needs no price.
            offerByte(step, 0, 0);
            return 0;
        }
        offerByte(step, 0, totals[step] + prices.literal(state, data, position));
        if (position > 0) {
            if (data[position] == data[position - lastDistance]) {
                offerByte(step, lastDistance, totals[step] + prices.repeatKind(state, 0, false));
            }
            offerMatches(step, count, offerRepeats(step, position));
        }
        return 0;
    }

    private boolean mayRepeat(int position, long history) {
        boolean repeats = false;
        for (int age = 0; position > 0 && age < Model.RECENT_DISTANCES; age++) {
            repeats |= data[position] == data[position - History.distance(history, age)];
        }
        return repeats;
    }

    private int bestLongDistance(int position, long history, int found) {
        int best = found;
        int bestBytes = repeatedBytes(position, found, Model.MAX_MATCH_BYTES);
        for (int age = Model.RECENT_DISTANCES - 1; age >= 0; age--) {
            int bytes = repeatedBytes(position, History.distance(history, age), Model.MAX_MATCH_BYTES);
            if (bytes >= bestBytes) {
                best = History.distance(history, age);
                bestBytes = bytes;
            }
        }
        return best;
    }

    /** Returns the length of the repeat at the last distance; a match no longer than that is not worth pricing. */
    private int offerRepeats(int step, int position) {
        long history = histories[step];
        int coveredBytes = 1;
        for (int age = 0; age < Model.RECENT_DISTANCES; age++) {
            int distance = History.distance(history, age);
            int longest = repeatedBytes(position, distance, LONG_BYTES);
            if (longest > coveredBytes && History.ageOf(history, distance) == age) {
                int base = totals[step] + prices.repeatKind(History.state(history), age, true);
                offerLengths(step, Model.REPEAT_LENGTH, coveredBytes + 1, longest, distance, base);
                coveredBytes = age == 0 ? longest : coveredBytes;
            }
        }
        return coveredBytes;
    }

    private void offerMatches(int step, int count, int coveredBytes) {
        int bytes = coveredBytes + 1;
        for (int match = 0; match < count; match++) {
            int distance = matches.distance(match);
            int longest = matches.length(match);
            if (bytes <= longest && History.ageOf(histories[step], distance) < 0) {
                int base = totals[step] + prices.matchKind(History.state(histories[step]));
                while (bytes <= longest) {
                    // The shortest lengths each price the distance in their own way, and all others alike.
                    int context = Model.distanceContext(bytes);
                    int last = context == Model.DISTANCE_CONTEXTS - 1 ? longest : bytes;
                    offerLengths(
                            step, Model.MATCH_LENGTH, bytes, last, distance, base + prices.distance(context, distance));
                    bytes = last + 1;
                }
            }
            bytes = Math.max(bytes, longest + 1);
        }
    }

    private void offerLengths(int step, int number, int fromBytes, int toBytes, int distance, int base) {

        extendTo(step + toBytes);
        for (int bytes = fromBytes; bytes <= toBytes; bytes++) {
            relax(step + bytes, bytes, distance, base + prices.length(number, bytes));
        }
    }

    private void offerByte(int step, int distance, int total) {
        extendTo(step + 1);
        relax(step + 1, 1, distance, total);
    }

    private void extendTo(int step) {
        while (furthest < step) {
            totals[++furthest] = Integer.MAX_VALUE;
        }
    }

    private void relax(int step, int bytes, int distance, int total) {
        if (total < totals[step]) {
            totals[step] = total;
            lengths[step] = bytes;
            distances[step] = distance;
        }
    }

    private int repeatedBytes(int position, int distance, int maxBytes) {
        return MatchTree.repeatedBytes(data, position, distance, Math.min(maxBytes, data.length - position));
    }
}
