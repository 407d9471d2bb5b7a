package otasim.delta.tuned.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import otasim.delta.match.Copy;

/**
 * Finds the link address, which lets pointers and calls share the pieces of one map. A pointer that moved by some shift
 * votes for every link address that puts its target into a stretch that moved by the same.
 */
final class LinkAddressVote {
    private static final int MIN_COPY_BYTES = 32;
    private static final int MAX_COPIES_PER_SHIFT = 32;
    private static final int MIN_VOTES = 4;
    private static final int RIVAL_BYTES = 1 << 20;

    private LinkAddressVote() {}

    /**
     * 0, then the winner and the best rival, since an image may have segments with addresses of their own. Each is rounded
     * in several ways, roundest first, because the vote cannot tell close addresses apart.
     */
    static IntStream candidates(long[] pointerMoves, List<Copy> alignment) {
        long[] edges = edges(pointerMoves, alignment);
        long winner = winner(edges, address -> true);
        long rival = winner(edges, address -> Math.abs(address - winner) > RIVAL_BYTES);
        return IntStream.concat(
                IntStream.of(0),
                IntStream.of((int) winner, (int) rival)
                        .flatMap(address -> IntStream.of(0x1000, 0x20, 4).map(unit -> (address + unit / 2) & -unit)));
    }

    private static long winner(long[] edges, LongPredicate mayStand) {
        long best = 0;
        int bestVotes = MIN_VOTES - 1;
        int votes = 0;
        for (int i = 0; i + 1 < edges.length; i++) {
            votes += (edges[i] & 1) == 1 ? 1 : -1;
            long from = Math.max(0, edges[i] >> 1);
            long to = edges[i + 1] >> 1;
            if (from < to && votes > bestVotes && mayStand.test(from)) {
                bestVotes = votes;
                best = MapFitter.roundest(from, to - 1);
            }
        }
        return best;
    }

    /** Where each vote begins (odd) and ends (even), doubled and sorted. */
    private static long[] edges(long[] pointerMoves, List<Copy> alignment) {
        Map<Integer, List<Copy>> byShift = alignment.stream()
                .filter(copy -> copy.length() >= MIN_COPY_BYTES)
                .sorted(Comparator.comparingInt(Copy::length).reversed())
                .collect(Collectors.groupingBy(copy -> -copy.offset()));
        LongStream.Builder edges = LongStream.builder();
        for (int i = 0; i < pointerMoves.length; i++) {
            long move = pointerMoves[i];
            if (i > 0 && move == pointerMoves[i - 1]) {
                continue;
            }
            List<Copy> copies = byShift.getOrDefault(Move.shiftOf(move), List.of());
            for (Copy copy : copies.subList(0, Math.min(copies.size(), MAX_COPIES_PER_SHIFT))) {
                long highest = Move.targetOf(move) - (copy.start() + copy.offset());
                edges.add((highest - copy.length() + 1) << 1 | 1).add((highest + 1) << 1);
            }
        }
        return edges.build().sorted().toArray();
    }
}
