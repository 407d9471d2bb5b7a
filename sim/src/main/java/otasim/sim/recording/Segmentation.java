package otasim.sim.recording;

import java.util.Optional;

/**
 * How the frames of one ISO-TP message followed each other. The three sums add up to the time from its first frame to
 * its last.
 *
 * <pre>
 * sender    FF          CF    CF    CF          CF
 * receiver        FC                      FC
 *           |--a--|--b--|--c--|--c--|--a--|--b--|
 * </pre>
 *
 * @param flowControl the first that let the sender go on
 * @param beforeFlowControl (a) the receiver's latency, including any time for which it said "wait"
 * @param afterFlowControl (b) the sender's latency
 * @param betweenFrames (c) STmin, and what the sender adds to it
 */
public record Segmentation(
        Optional<FlowControl> flowControl, Gaps beforeFlowControl, Gaps afterFlowControl, Gaps betweenFrames) {
    /** Of a single frame, and of DoIP. */
    public static final Segmentation NONE = new Segmentation(Optional.empty(), Gaps.NONE, Gaps.NONE, Gaps.NONE);

    /** The sums of both, with the first flow control. */
    public Segmentation plus(Segmentation other) {
        return new Segmentation(
                flowControl.or(other::flowControl),
                beforeFlowControl.plus(other.beforeFlowControl),
                afterFlowControl.plus(other.afterFlowControl),
                betweenFrames.plus(other.betweenFrames));
    }

    /** The sender's frames after the first, with all the time that they took. */
    public Gaps consecutiveFrames() {
        return afterFlowControl.plus(betweenFrames);
    }
}
