package otasim.sim.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Adds up the time of a sequence's steps by their names. A step lasts until the next begins, so they sum to the total. */
public final class StepTimes {
    /** The time of all steps of one name. */
    public record Row(String name, long timeNanos) {}

    private final Map<String, Long> nanosByName = new LinkedHashMap<>();
    private Optional<String> current = Optional.empty();
    private long sinceNanos;

    public void begin(String name, long nanos) {
        end(nanos);
        current = Optional.of(name);
        sinceNanos = nanos;
    }

    public void end(long nanos) {
        current.ifPresent(name -> nanosByName.merge(name, nanos - sinceNanos, Long::sum));
        current = Optional.empty();
    }

    public List<Row> rows() {
        return nanosByName.entrySet().stream()
                .map(step -> new Row(step.getKey(), step.getValue()))
                .toList();
    }
}
