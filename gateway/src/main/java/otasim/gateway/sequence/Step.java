package otasim.gateway.sequence;

import java.util.List;
import java.util.Optional;
import otasim.link.uds.Service;

/**
 * One step of a sequence.
 *
 * @param optional whether the sequence goes on if the ECU does not offer the request
 * @param onlyInApplication whether it is left out for an ECU that says that it is in its bootloader
 */
public record Step(String name, Action action, boolean optional, boolean onlyInApplication, Times times) {
    /** What fits one classic frame, even with an address byte. */
    public static final int MAX_FUNCTIONAL_BYTES = 6;
    /**
     * What passes after the step's last answer.
     *
     * @param waitNanos the tester's fixed wait
     * @param ecuNanos in a simulation, work of the real ECU that the model lacks, such as checking a signature
     * @param ecuNanosPerKib the same for each KiB of what the step works on
     */
    public record Times(long waitNanos, long ecuNanos, long ecuNanosPerKib) {
        public long totalNanos(long bytes) {
            return waitNanos + ecuNanos + ecuNanosPerKib * bytes / 1024;
        }
    }

    /** What a step does. */
    public sealed interface Action {}

    /**
     * Sends a request.
     *
     * @param forms are tried in turn until the ECU knows one
     * @param expected the answer must agree with these bytes as far as both go
     * @param erases whether it is sent for each range to erase, and so left out for a patch
     */
    public record Send(List<Template> forms, Template expected, boolean functional, boolean erases) implements Action {}

    /** Asks for a seed at this level, and sends its key. */
    public record Unlock(int level) implements Action {}

    /** For each segment: the request, the data, and the exit if the ECU wants one. */
    public record Download(Template request, Optional<Template> exit) implements Action {}

    /** Only lets its time pass. */
    public record Wait() implements Action {}

    public Step with(Times other) {
        return new Step(name, action, optional, onlyInApplication, other);
    }

    public boolean sends(Service service) {
        return action instanceof Send send && send.forms().get(0).startsWith(service.id());
    }

    public boolean erases() {
        return action instanceof Send send && send.erases();
    }
}
