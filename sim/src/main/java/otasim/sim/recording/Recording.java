package otasim.sim.recording;

import java.util.List;
import java.util.Optional;

/**
 * What was found in one file.
 *
 * @param runs in the order of their starts; runs on different ECUs may overlap
 * @param findings what concerns the whole file; each run has its own
 */
public record Recording(
        String name, String format, List<Channel> channels, List<ProgrammingRun> runs, List<Finding> findings) {

    /**
     * One CAN bus, or one DoIP entity.
     *
     * @param frames its data frames, or its diagnostic messages
     * @param statedRates the bit rates, if the file gives them
     */
    public record Channel(String name, long frames, long firstNanos, long lastNanos, Optional<BitRates> statedRates) {}

    /** The time of the first frame. */
    public long startNanos() {
        return channels.stream().mapToLong(Channel::firstNanos).min().orElse(0);
    }

    /** The time of the last frame. */
    public long endNanos() {
        return channels.stream().mapToLong(Channel::lastNanos).max().orElse(0);
    }
}
