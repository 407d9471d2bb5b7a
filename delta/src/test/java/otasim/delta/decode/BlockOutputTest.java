package otasim.delta.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockOutputTest {
    private final Work work = new Work();
    private final BlockOutput output =
            new BlockOutput(new Arena(1_000), BlockOutput.BUFFER_BYTES, position -> 200, work);

    @Test
    void pausesAtEachFullBufferAndReadsFlushedBytesFromFlash() {
        output.begin(258);
        IntStream.range(0, 256).forEach(output::put);
        assertThat(output.roomBytes()).isZero();
        assertThat(output.flush()).hasSize(256).endsWith(254, 255);
        output.put(0x105);

        assertThat(List.of(output.read(255), output.read(256), output.roomBytes()))
                .containsExactly(200, 5, 1);
        assertThat(work.count(Operation.OUTPUT_BYTE)).isEqualTo(257);
        assertThat(work.count(Operation.FLASH_READ)).isEqualTo(2);
    }

    @Test
    void reachingOutsideTheBlockOrTheImagesIsDamage() {
        output.begin(1);
        output.put(0);
        FlashDictionary flash = new FlashDictionary(offset -> 0, 10, work);
        assertThat(List.<Runnable>of(
                        () -> output.put(0),
                        () -> output.read(1),
                        () -> output.read(-1),
                        () -> flash.read(10),
                        () -> flash.read(-1)))
                .allSatisfy(access -> assertThatThrownBy(access::run).isInstanceOf(PatchException.class));
    }
}
