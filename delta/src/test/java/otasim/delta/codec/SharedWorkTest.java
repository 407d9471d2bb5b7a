package otasim.delta.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharedWorkTest {
    @Test
    void buildsAResultOnceAndAgainOnlyAfterAFailure() {
        SharedWork shared = new SharedWork();
        assertThatThrownBy(() -> shared.once(Integer.class, () -> Integer.valueOf("no number")))
                .isInstanceOf(NumberFormatException.class);
        AtomicInteger builds = new AtomicInteger();

        assertThat(IntStream.range(0, 100)
                        .parallel()
                        .map(i -> shared.once(Integer.class, builds::incrementAndGet))
                        .toArray())
                .containsOnly(1);
    }
}
