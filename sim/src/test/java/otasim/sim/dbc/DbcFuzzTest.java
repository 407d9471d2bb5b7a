package otasim.sim.dbc;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.delta.InvalidInputException;
import otasim.link.bus.BusSettings;

class DbcFuzzTest {
    static Stream<byte[]> seeds() {
        return Stream.of(DbcReaderTest.FILE.getBytes(StandardCharsets.UTF_8));
    }

    @MethodSource("seeds")
    @FuzzTest
    void anyBytesGiveFramesWithIdsOfTheirOwnOrAMessageThatNamesTheFile(byte[] input) {
        try {
            assertThat(Dbc.parse("x.dbc", input).messages())
                    .hasSizeBetween(1, BusSettings.MAX_BACKGROUND_MESSAGES)
                    .extracting(message -> message.frame().idHex())
                    .doesNotHaveDuplicates();
        } catch (InvalidInputException e) {
            assertThat(e).hasMessageStartingWith("x.dbc:");
        }
    }
}
