package otasim.delta.substituted;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import otasim.delta.codec.DiffRequest;

/** Finds, one after another, the sequences whose substitution shortens the changed blocks most. */
final class PatternSearch {
    /** A sequence that is not common in this much code is not worth having. */
    private static final int MAX_SEARCHED_WORDS = 1 << 19;

    private static final int MIN_OCCURRENCES = 3;
    /** Where 32-bit ARM's undefined instructions begin; the first opcode from here on that is unused is taken. */
    private static final int FIRST_OPCODE = 0xE7F0;

    private static final int OPCODES = 1 << Short.SIZE;
    private static final long[] WEIGHTS =
            new Random(0).longs(2 * PatternTable.MAX_WORDS).toArray();

    /** A sequence by its first word, its length and its operand's halfword. */
    private record Candidate(int start, int words, int operand, int occurrences) {
        int savedWords() {
            return occurrences < MIN_OCCURRENCES ? 0 : occurrences * (words - 1);
        }
    }

    /** The sequence that holds a slot, its lead over the others there, and where it last ended. */
    private static final class Vote {
        long key;
        int count;
        int end;
    }

    private final int[] code;
    /** How many words have each hash. */
    private final int[] wordLoads = new int[1 << Short.SIZE];
    /** Fill, and the words of sequences that are substituted already. */
    private final boolean[] excluded;

    private PatternSearch(int[] code) {
        this.code = code;
        excluded = new boolean[code.length];
        for (int i = 0; i < code.length; i++) {
            wordLoads[wordSlot(i)]++;
            excluded[i] = code[i] == 0 || code[i] == -1 || (i > 0 && code[i] == code[i - 1]);
        }
    }

    /** Entries for a {@link PatternTable}, best first. There may be fewer than asked for. */
    static List<byte[]> find(DiffRequest request, int maxCount) {
        IntBuffer words = ByteBuffer.wrap(request.newImage())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer();
        BitSet used = new BitSet(OPCODES);
        IntStream.range(0, words.limit()).forEach(i -> used.set(words.get(i) >>> Short.SIZE));
        int[] opcodes = IntStream.range(0, OPCODES)
                .map(i -> (FIRST_OPCODE + i) % OPCODES)
                .filter(opcode -> !used.get(opcode))
                .limit(maxCount)
                .toArray();
        int[] changedWords = request.changedBlocks().stream()
                .flatMapToInt(block -> IntStream.range(
                        request.layout().start(block) / PatternTable.WORD_BYTES,
                        Math.min(words.limit(), request.layout().start(block + 1) / PatternTable.WORD_BYTES)))
                .limit(MAX_SEARCHED_WORDS)
                .map(words::get)
                .toArray();
        PatternSearch search = new PatternSearch(changedWords);
        List<byte[]> entries = new ArrayList<>();
        for (int opcode : opcodes) {
            Candidate best = search.best();
            if (best.savedWords() == 0) {
                break;
            }
            entries.add(PatternTable.entry(search.take(best), best.operand(), opcode));
        }
        return entries;
    }

    private Candidate best() {
        Candidate best = new Candidate(0, 0, 0, 0);
        long[] hashes = new long[code.length];
        int[] slots = new int[code.length];
        extend(hashes, 0);
        for (int words = PatternTable.MIN_WORDS; words <= PatternTable.MAX_WORDS; words++) {
            int[] starts = starts(words);
            extend(hashes, words - 1);
            int[] likely = withCommonWord(starts, best.savedWords() / (words - 1));
            for (int operand = 0; operand < 2 * words; operand++) {
                int countToBeat = best.savedWords() / (words - 1);
                if (Arrays.stream(loads(likely, hashes, slots, operand)).anyMatch(load -> load > countToBeat)) {
                    Candidate candidate = commonest(starts, hashes, slots, words, operand, countToBeat);
                    best = candidate.savedWords() > best.savedWords() ? candidate : best;
                }
            }
        }
        return best;
    }

    /** Adds one more word to the hash of the sequence at each start. */
    private void extend(long[] hashes, int word) {
        for (int start = 0; start + word < code.length; start++) {
            hashes[start] += weighted(start, 2 * word) + weighted(start, 2 * word + 1);
        }
    }

    /** One of a sequence's first two words has no operand, and the sequence is no commoner than that word. */
    private int[] withCommonWord(int[] starts, int countToBeat) {
        return Arrays.stream(starts)
                .filter(start -> Math.max(wordLoads[wordSlot(start)], wordLoads[wordSlot(start + 1)]) > countToBeat)
                .toArray();
    }

    private int wordSlot(int position) {
        return (code[position] * 0x9E3779B1) >>> Short.SIZE;
    }

    /** Notes each start's slot in {@code slots}, and returns how many sequences fall into each slot. */
    private int[] loads(int[] starts, long[] hashes, int[] slots, int operand) {
        int[] loads = new int[starts.length / 4 + 64];
        for (int i = 0; i < starts.length; i++) {
            slots[i] = (int) ((((hashes[starts[i]] - weighted(starts[i], operand)) >>> 32) * loads.length) >>> 32);
            loads[slots[i]]++;
        }
        return loads;
    }

    /**
     * Counts by Boyer and Moore's majority vote in each slot of a hash table: another sequence takes one off the slot's
     * count, so a common one keeps its slot. An occurrence that overlaps the one before does not count.
     *
     * @param countToBeat the result is exact only if it occurs more often than this
     */
    private Candidate commonest(int[] starts, long[] hashes, int[] slots, int words, int operand, int countToBeat) {
        int[] loads = loads(starts, hashes, slots, operand);
        // Slots are independent and none counts more than falls into it, so nearly all can be left out.
        Map<Integer, Vote> votes = new HashMap<>();
        Candidate best = new Candidate(0, words, operand, 0);
        for (int i = 0; i < starts.length; i++) {
            if (loads[slots[i]] > Math.max(countToBeat, best.occurrences())) {
                Vote vote = votes.computeIfAbsent(slots[i], slot -> new Vote());
                long key = hashes[starts[i]] - weighted(starts[i], operand);
                if (vote.key != key && vote.count > 0) {
                    vote.count--;
                } else if (vote.count == 0 || starts[i] >= vote.end) {
                    vote.key = key;
                    vote.end = starts[i] + words;
                    if (++vote.count > best.occurrences()) {
                        best = new Candidate(starts[i], words, operand, vote.count);
                    }
                }
            }
        }
        return best;
    }

    /** Excludes every occurrence from later searches, and returns the template. */
    private byte[] take(Candidate chosen) {
        long key = hash(chosen.start(), chosen.words()) - weighted(chosen.start(), chosen.operand());
        for (int start : starts(chosen.words())) {
            if (hash(start, chosen.words()) - weighted(start, chosen.operand()) == key) {
                Arrays.fill(excluded, start, start + chosen.words(), true);
            }
        }
        ByteBuffer template =
                ByteBuffer.allocate(chosen.words() * PatternTable.WORD_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        template.asIntBuffer().put(code, chosen.start(), chosen.words());
        return template.array();
    }

    /** Where a sequence of this length can begin. */
    private int[] starts(int words) {
        int[] starts = new int[code.length];
        int count = 0;
        for (int i = 0, freeWords = 0; i < code.length; i++) {
            freeWords = excluded[i] ? 0 : freeWords + 1;
            if (freeWords >= words) {
                starts[count++] = i + 1 - words;
            }
        }
        return Arrays.copyOf(starts, count);
    }

    /** A sum over the halfwords, so that any one of them can be taken out again. */
    private long hash(int start, int words) {
        long sum = 0;
        for (int half = 0; half < 2 * words; half++) {
            sum += weighted(start, half);
        }
        return sum;
    }

    private long weighted(int start, int half) {
        return WEIGHTS[half] * ((code[start + (half >> 1)] >>> (Short.SIZE * (half & 1))) & 0xFFFF);
    }
}
