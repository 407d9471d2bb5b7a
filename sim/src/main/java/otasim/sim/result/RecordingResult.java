package otasim.sim.result;

import java.util.List;
import otasim.sim.recording.Finding;
import otasim.sim.recording.Recording;

/** A recording, for {@code inspect}. It holds no payload, and so no seed, key or VIN. */
public record RecordingResult(
        String kind,
        String format,
        long durationNanos,
        List<Channel> channels,
        List<RecordedRun> runs,
        List<Finding> findings)
        implements Result {

    /** A CAN bus with its data frames, or a DoIP entity with its diagnostic messages. */
    public record Channel(String name, long frames) {}

    public static RecordingResult of(Recording recording) {
        return new RecordingResult(
                "recording",
                recording.format(),
                recording.endNanos() - recording.startNanos(),
                recording.channels().stream()
                        .map(channel -> new Channel(channel.name(), channel.frames()))
                        .toList(),
                recording.runs().stream()
                        .map(run -> RecordedRun.of(run, recording.startNanos()))
                        .toList(),
                recording.findings());
    }

    /** To have found no run is an answer too. */
    @Override
    public boolean succeeded() {
        return true;
    }
}
