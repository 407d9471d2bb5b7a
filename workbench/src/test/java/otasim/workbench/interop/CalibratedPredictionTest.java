package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.workbench.cli.Cli;

/** Profiles from a recording of the Python ECU predict a run that the calibration never saw. */
@Tag("long")
class CalibratedPredictionTest {
    private static final Path RECORDER = Path.of("src", "test", "python", "recorder.py");

    static IntStream seeds() {
        Integer only = Integer.getInteger("otasim.seed");
        return only == null ? IntStream.range(0, Integer.getInteger("otasim.cases", 4)) : IntStream.of(only);
    }

    @ParameterizedTest(name = "replay with -Dotasim.seed={0}")
    @MethodSource("seeds")
    void anImageSixTimesAsLargeIsPredictedWithinThreePercent(int seed, @TempDir Path folder) throws Exception {
        List<String> printed = Tool.python(folder, List.of(), "-B", RECORDER, seed, folder);
        Cli.succeed("calibrate", folder.resolve("small.log"), "-o", folder);

        double predicted = Cli.succeed(
                        "simulate",
                        folder.resolve("image.srec"),
                        folder.resolve("large.bin"),
                        "--method=full",
                        "--ecu=" + folder.resolve("ecu.yaml"),
                        "--link=" + folder.resolve("link.yaml"),
                        "--sequence=" + folder.resolve("sequence.yaml"),
                        "--json")
                .json()
                .at("/time_s/total")
                .asDouble();

        assertThat(predicted)
                .as("%s%nReplay with -Dotasim.seed=%d", printed.get(0), seed)
                .isCloseTo(Double.parseDouble(printed.get(1)), withinPercentage(3));
    }
}
