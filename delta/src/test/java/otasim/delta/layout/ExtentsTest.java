package otasim.delta.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import otasim.delta.method.Edits;

class ExtentsTest {
    @Test
    void itAgreesWithASetOfBits() {
        Edits.seeds(300)
                .forEach(seed -> Edits.check(getClass(), seed, () -> {
                    Random random = new Random(seed);
                    Extents one = randomExtents(random);
                    Extents other = randomExtents(random);
                    int start = random.nextInt(40);
                    int end = start + 1 + random.nextInt(6);

                    assertThat(bits(one.union(other))).isEqualTo(combined(one, other, BitSet::or));
                    assertThat(bits(one.intersect(other))).isEqualTo(combined(one, other, BitSet::and));
                    assertThat(bits(one.minus(other))).isEqualTo(combined(one, other, BitSet::andNot));
                    assertThat(one.union(other)).isEqualTo(other.minus(one).union(one));
                    assertThat(one.overlaps(start, end))
                            .isEqualTo(!bits(one).get(start, end).isEmpty());
                    assertThat(one.containsAll(start, end)).isEqualTo(bits(one).nextClearBit(start) >= end);
                }));
    }

    private static Extents randomExtents(Random random) {
        return Extents.of(random.ints(random.nextInt(6), 0, 40)
                .mapToObj(start -> new Extents.Extent(start, start + random.nextInt(8)))
                .toList());
    }

    private static BitSet combined(Extents one, Extents other, BiConsumer<BitSet, BitSet> operation) {
        BitSet result = bits(one);
        operation.accept(result, bits(other));
        return result;
    }

    private static BitSet bits(Extents extents) {
        BitSet bits = new BitSet();
        extents.list().forEach(range -> bits.set(range.start(), range.end()));
        return bits;
    }
}
