package otasim.delta.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.decode.Arena;
import otasim.delta.decode.Work;
import otasim.delta.layout.BlockLayout;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchDecoder;
import otasim.delta.patch.RamBudget;
import otasim.delta.patch.RamUse;

/** The arena's total is only as good as the claims made on it, so this counts what the decoders really hold. */
class EveryMethodRamTest {
    /** The simulator's own objects, and the ECU's description of its flash. */
    private static final List<Class<?>> NOT_RAM =
            List.of(Arena.class, Work.class, BlockLayout.class, StreamedFlash.class);

    @ParameterizedTest
    @EnumSource(Method.class)
    void aDecoderHoldsNoMoreThanItClaimed(Method method) {
        for (Update update : List.of(Update.small(), Update.sample())) {
            Patch patch = update.patch(method);
            RamUse claimed = InPlaceApplier.apply(update.oldImage(), patch, RamBudget.DEFAULT)
                    .ram();
            // What two separate runs both reach is constant, and lies in ROM.
            Set<Object> otherRun = Collections.newSetFromMap(new IdentityHashMap<>());
            new StreamedFlash(update)
                    .observedBy(decoder -> graphOf(decoder).addTo(otherRun))
                    .install(patch.bytes());

            IntSummaryStatistics held = new IntSummaryStatistics();
            new StreamedFlash(update)
                    .observedBy(decoder -> held.accept(graphOf(decoder).bytes(object -> !otherRun.contains(object))))
                    .install(patch.bytes());

            assertThat(held.getMax())
                    .as("bytes held; claimed are %s", claimed)
                    .isBetween(
                            claimed.bufferBytes() - ImageId.DIGEST_BYTES,
                            claimed.bufferBytes() + claimed.decoderBytes());
            assertThat(claimed.bufferBytes() + claimed.decoderBytes()).isLessThanOrEqualTo(7_680);
        }
    }

    @Test
    void theWalkFindsArraysBehindRecordsAndLambdas() {
        record Holder(long scalar, Thread.State state, IntSupplier hidden, int[][] rows) {}
        short[] captured = new short[10];
        Holder holder = new Holder(0, Thread.State.NEW, () -> captured[0], new int[2][3]);
        assertThat(new ObjectGraph(holder, object -> false).bytes(object -> true))
                .isEqualTo(8 + 1 + 20 + 24);
    }

    private static ObjectGraph graphOf(PatchDecoder decoder) {
        return new ObjectGraph(decoder, object -> NOT_RAM.contains(object.getClass()));
    }
}
