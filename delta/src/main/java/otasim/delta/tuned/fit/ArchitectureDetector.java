package otasim.delta.tuned.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import otasim.delta.codec.DiffHints;
import otasim.delta.codec.DiffHints.InstructionSet;
import otasim.delta.match.Copy;
import otasim.delta.match.Parallel;
import otasim.delta.tuned.relocation.Architecture;
import otasim.delta.tuned.relocation.ShiftMap;

/** Works out the CPU, the pointer format and the link address from which of them best explain the changed bytes. */
public final class ArchitectureDetector {
    private static final int SAMPLE_BYTES = 4 << 10;
    /** Few samples show the CPU, but the link address needs many different targets. */
    private static final int CPU_SAMPLES = 16;

    private static final int POINTER_SAMPLES = 48;
    private static final int TRIAL_MAP_BYTES = 2_000;
    private static final int PREDICTED_CALL_GAIN = 4;
    /** Any CPU's patterns fit a few changed bytes by chance. */
    private static final int MIN_CALL_GAIN = 4;

    private final byte[] oldImage;
    private final byte[] newImage;
    /** The stretches of the alignment in which bytes have changed. */
    private final List<List<Copy>> changed;

    private ArchitectureDetector(byte[] oldImage, byte[] newImage, List<Copy> alignment) {
        this.oldImage = oldImage;
        this.newImage = newImage;
        changed = IntStream.iterate(0, start -> start < newImage.length, start -> start + SAMPLE_BYTES)
                .mapToObj(start -> Copy.within(alignment, start, start + SAMPLE_BYTES))
                .filter(stretch -> !stretch.stream().allMatch(this::isExact))
                .toList();
    }

    /** A hinted CPU is taken as it is. A hinted link address is taken unless another does better. */
    public static Architecture detect(byte[] oldImage, byte[] newImage, List<Copy> alignment, DiffHints hints) {
        ArchitectureDetector detector = new ArchitectureDetector(oldImage, newImage, alignment);
        InstructionSet cpu =
                hints.instructionSet().orElseGet(() -> best(List.of(InstructionSet.values()), detector::callGain));
        Architecture unlinked = best(formatsOf(cpu), detector::pointerGain);
        List<Move> moves = detector.observe(unlinked, POINTER_SAMPLES);
        long[] pointers = Move.sorted(moves, move -> move.isPointer() && move.changed(), 0);
        List<Integer> addresses = IntStream.concat(
                        hints.linkAddress().stream().mapToInt(address -> (int) address & ~3),
                        LinkAddressVote.candidates(pointers, alignment))
                .distinct()
                .boxed()
                .toList();
        return unlinked.linkedAt(best(addresses, address -> linkGain(moves, address)));
    }

    private boolean isExact(Copy copy) {
        return Arrays.equals(
                newImage, copy.start(), copy.end(), oldImage, copy.start() + copy.offset(), copy.end() + copy.offset());
    }

    /** Counts the changed instructions that a map of their own predicts, against the unchanged ones that it spoils. */
    private long callGain(InstructionSet cpu) {
        if (cpu == InstructionSet.NONE) {
            return MIN_CALL_GAIN;
        }
        List<Move> moves = observe(new Architecture(cpu, 0, false, false), CPU_SAMPLES);
        List<ShiftMap.Piece> pieces = MapFitter.fit(Move.sorted(moves, move -> !move.isPointer(), 0), TRIAL_MAP_BYTES);
        ShiftMap map = ShiftMap.of(pieces);
        long gain = (long) -PREDICTED_CALL_GAIN * pieces.size();
        for (Move move : moves) {
            if (!move.isPointer() && move.changed() == (map.shiftAt(move.target()) == move.shift())) {
                gain += move.changed() ? PREDICTED_CALL_GAIN : -1;
            }
        }
        return gain;
    }

    /** Halfword alignment doubles the decoder's tests and its false alarms, so it has to gain clearly more. */
    private long pointerGain(Architecture architecture) {
        long[] pointers = Move.sorted(observe(architecture, POINTER_SAMPLES), Move::isPointer, 0);
        long gain = MapFitter.gain(pointers);
        return architecture.halfwordPointers() ? gain * 2 / 3 : gain;
    }

    /** Any link address but 0 takes room in the parameters. */
    private static long linkGain(List<Move> moves, int address) {
        return MapFitter.agreement(Move.sorted(moves, move -> true, address)) - (address == 0 ? 0 : Integer.SIZE);
    }

    private List<Move> observe(Architecture architecture, int maxSamples) {
        List<Move> moves = new ArrayList<>();
        int samples = Math.min(maxSamples, changed.size());
        for (int i = 0; i < samples; i++) {
            List<Copy> sample = changed.get((2 * i + 1) * changed.size() / (2 * samples));
            moves.addAll(MoveObserver.observe(architecture, oldImage, newImage, sample));
        }
        return moves;
    }

    private static List<Architecture> formatsOf(InstructionSet cpu) {
        return Stream.of(false, true)
                .flatMap(halfword -> Stream.of(false, true)
                        .filter(bigEndian -> cpu == InstructionSet.NONE || bigEndian == (cpu == InstructionSet.POWERPC))
                        .map(bigEndian -> new Architecture(cpu, 0, bigEndian, halfword)))
                .toList();
    }

    /** The first of the candidates with the highest gain. */
    private static <T> T best(List<T> candidates, ToLongFunction<T> gain) {
        List<Long> gains = Parallel.map(candidates.size(), index -> gain.applyAsLong(candidates.get(index)));
        return candidates.get(gains.indexOf(Collections.max(gains)));
    }
}
