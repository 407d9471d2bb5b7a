package otasim.console.flow;

import java.util.List;
import otasim.console.scene.Caption;
import otasim.console.scene.Item;

/**
 * One step of the whole way.
 *
 * @param atNanos where the simulated run stands when it begins; all that comes before the bus is at 0
 * @param summary a few words that stay in the picture once it has been reached
 * @param checks the gateway's, where the step is one of them
 */
public record FlowStep(
        Phase phase, Kind kind, long atNanos, Caption caption, String summary, List<Fact> facts, List<Item> checks) {
    /** In order. */
    public enum Phase {
        START,
        BUILD,
        DELTA,
        SIGN,
        SERVER,
        DOWNLOAD,
        GATEWAY,
        CONSENT,
        BUS,
        ECU,
        SELF_TEST,
        REPORT
    }

    public enum Kind {
        TOLD,
        /** Playback waits for the class. */
        QUESTION,
        ATTACK,
        /** The simulated run goes on during it. */
        SIMULATED
    }

    /**
     * A figure that the step shows.
     *
     * @param share the length of its bar from 0 to 1, or 0 for none
     */
    public record Fact(String label, String value, double share, boolean isWrong) {
        static Fact of(String label, String value) {
            return new Fact(label, value, 0, false);
        }

        static Fact bar(String label, String value, long part, long whole) {
            return new Fact(label, value, (double) part / whole, false);
        }

        Fact wrongIf(boolean wrong) {
            return new Fact(label, value, share, wrong);
        }
    }

    static FlowStep told(Phase phase, String what, String why, String summary, Fact... facts) {
        return new FlowStep(phase, Kind.TOLD, 0, Caption.plain(what, why), summary, List.of(facts), List.of());
    }

    FlowStep as(Kind other) {
        return new FlowStep(phase, other, atNanos, caption, summary, facts, checks);
    }

    FlowStep toned(Caption.Tone tone) {
        return new FlowStep(
                phase, kind, atNanos, new Caption(tone, caption.what(), caption.why()), summary, facts, checks);
    }

    FlowStep at(long nanos) {
        return new FlowStep(phase, kind, nanos, caption, summary, facts, checks);
    }
}
