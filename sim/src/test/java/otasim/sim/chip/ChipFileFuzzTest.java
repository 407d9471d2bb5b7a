package otasim.sim.chip;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.delta.InvalidInputException;
import otasim.sim.profile.Provenance;

class ChipFileFuzzTest {
    static Stream<byte[]> targets() {
        return Stream.of(ChipFiles.FAMILY.replace("QUJD", "").getBytes(StandardCharsets.UTF_8));
    }

    static Stream<byte[]> algorithms() {
        return Stream.of(ChipFiles.flm());
    }

    @MethodSource("targets")
    @FuzzTest
    void targetFile(byte[] input) {
        givesAProfileWithEveryFlashFigureMarkedOrAMessage(input);
    }

    @MethodSource("algorithms")
    @FuzzTest
    void flashAlgorithm(byte[] input) {
        givesAProfileWithEveryFlashFigureMarkedOrAMessage(input);
    }

    private static void givesAProfileWithEveryFlashFigureMarkedOrAMessage(byte[] input) {
        try {
            ChipFile file = ChipFile.parse("x", input);
            assertThat(file.startProfile(file.chipNames().get(0)).loaded().sources())
                    .filteredOn(value -> value.key().contains("_flash."))
                    .isNotEmpty()
                    .noneMatch(value -> value.basis() == Provenance.Basis.UNMARKED);
        } catch (InvalidInputException e) {
            assertThat(e).hasMessageStartingWith("x:");
        }
    }
}
