package otasim.sim.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.Segment;
import otasim.sim.profile.Profiles;
import otasim.sim.recording.Recording;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.result.CalibrationResult;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/** The files of a calibration, read back as a user's command would read them. */
record Fitted(Calibrator.Calibrated calibrated) {
    static Fitted to(SyntheticBus... buses) {
        return to(Stream.of(buses).map(bus -> SyntheticBus.search(bus.frames)).toList());
    }

    static Fitted to(List<Recording> recordings) {
        return new Fitted(Calibrator.calibrate(recordings, OptionalInt.empty(), Optional.empty(), OptionalInt.empty()));
    }

    static Fitted on(String base, SyntheticBus bus) {
        return new Fitted(Calibrator.calibrate(
                List.of(SyntheticBus.search(bus.frames)),
                OptionalInt.empty(),
                Optional.of(Profiles.loadEcu(base, Path.of(""))),
                OptionalInt.empty()));
    }

    CalibrationResult result() {
        return calibrated.result();
    }

    String notes() {
        return String.join(" ", result().recordings().get(0).notes());
    }

    String text(String file) {
        return new String(Objects.requireNonNull(calibrated.files().get(file)), StandardCharsets.UTF_8);
    }

    List<Segment> image() {
        return ImageFiles.parse("image.srec", text("image.srec").getBytes(StandardCharsets.UTF_8))
                .segments();
    }

    Setup setup() {
        return Setup.DEFAULT
                .with(Settings.ECU, Profiles.parseEcu("ecu.yaml", text("ecu.yaml")))
                .with(Settings.LINK, Profiles.parseLink("link.yaml", text("link.yaml")))
                .with(Settings.SEQUENCE, Profiles.parseSequence("sequence.yaml", text("sequence.yaml")));
    }

    /** Only the recording's image goes into the simulation. */
    Prediction predict(Recording other) {
        return Prediction.of(Sample.of(other, OptionalInt.empty()), setup());
    }

    void assertPredicts(SyntheticBus other, double percent) {
        long recordedNanos = other.nowNanos - other.frames.get(0).nanos();
        assertThat(predict(SyntheticBus.search(other.frames)).result().time().total())
                .as("with%n%s%s%s", text("ecu.yaml"), text("link.yaml"), text("sequence.yaml"))
                .isCloseTo(recordedNanos, withinPercentage(percent));
    }
}
