package otasim.delta.substituted;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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

    private final int[] code;
    /** Fill, and the words of sequences that are substituted already. */
    private final BitSet excluded = new BitSet();

    private PatternSearch(int[] code) {
        this.code = code;
        for (int i = 0; i < code.length; i++) {
            excluded.set(i, code[i] == 0 || code[i] == -1 || (i > 0 && code[i] == code[i - 1]));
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
        for (int words = PatternTable.MIN_WORDS; words <= PatternTable.MAX_WORDS; words++) {
            int[] starts = starts(words);
            long[] hashes = hashes(starts, words);
            for (int operand = 0; operand < 2 * words; operand++) {
                Candidate candidate = commonest(starts, hashes, words, operand);
                best = candidate.savedWords() > best.savedWords() ? candidate : best;
            }
        }
        return best;
    }

    /** Counts in a table without chaining: a stranger wears a slot's count down, so a common sequence keeps its slot. */
    private Candidate commonest(int[] starts, long[] hashes, int words, int operand) {
        int slots = starts.length / 4 + 64;
        long[] keys = new long[slots];
        int[] counts = new int[slots];
        int[] ends = new int[slots];
        int bestStart = 0;
        int bestCount = 0;
        for (int i = 0; i < starts.length; i++) {
            long key = hashes[i] - weighted(starts[i], operand);
            int slot = (int) (((key >>> 32) * slots) >>> 32);
            if (keys[slot] != key && counts[slot] > 0) {
                counts[slot]--;
            } else if (counts[slot] == 0 || starts[i] >= ends[slot]) {
                keys[slot] = key;
                ends[slot] = starts[i] + words;
                if (++counts[slot] > bestCount) {
                    bestCount = counts[slot];
                    bestStart = starts[i];
                }
            }
        }
        return new Candidate(bestStart, words, operand, bestCount);
    }

    /** Excludes every occurrence from later searches, and returns the template. */
    private byte[] take(Candidate chosen) {
        long key = hash(chosen.start(), chosen.words()) - weighted(chosen.start(), chosen.operand());
        for (int start : starts(chosen.words())) {
            if (hash(start, chosen.words()) - weighted(start, chosen.operand()) == key) {
                excluded.set(start, start + chosen.words());
            }
        }
        ByteBuffer template =
                ByteBuffer.allocate(chosen.words() * PatternTable.WORD_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        template.asIntBuffer().put(code, chosen.start(), chosen.words());
        return template.array();
    }

    /** Where a sequence of this length can begin. */
    private int[] starts(int words) {
        IntStream.Builder starts = IntStream.builder();
        for (int i = 0, freeWords = 0; i < code.length; i++) {
            freeWords = excluded.get(i) ? 0 : freeWords + 1;
            if (freeWords >= words) {
                starts.add(i + 1 - words);
            }
        }
        return starts.build().toArray();
    }

    private long[] hashes(int[] starts, int words) {
        return Arrays.stream(starts).mapToLong(start -> hash(start, words)).toArray();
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
        return WEIGHTS[half] * ((code[start + half / 2] >>> (Short.SIZE * (half % 2))) & 0xFFFF);
    }
}
