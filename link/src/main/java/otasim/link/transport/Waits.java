package otasim.link.transport;

/**
 * The time that a real tester and a real ECU let pass between frames. Each wait runs from the end of one frame to the start
 * of the next.
 *
 * @param testerFrameGapNanos between consecutive frames, on top of STmin
 * @param testerFlowControlNanos from the ECU's flow control to the next frame, and before the tester's own flow control
 * @param testerPauseNanos from an answer to the next request
 * @param testerPerBlockNanos on top of that pause, around each block: a tool may read a file or draw its progress
 * @param testerRefusalNanos for a refusal of a request that wants no answer
 * @param ecuFlowControlNanos before the ECU's flow control
 * @param ecuPerBlockNanos for each TransferData, even with nothing to program
 * @param ecuPendingPerBlock whether the ECU says "response pending" to every block at once
 * @param testerStMinAfterFlowControl whether the tester also lets STmin pass after a flow control in mid-message
 */
public record Waits(
        long testerFrameGapNanos,
        long testerFlowControlNanos,
        long testerPauseNanos,
        long testerPerBlockNanos,
        long testerRefusalNanos,
        long ecuFlowControlNanos,
        long ecuPerBlockNanos,
        boolean ecuPendingPerBlock,
        boolean testerStMinAfterFlowControl) {
    /** As in the published model. The wait for a refusal is the usual P2. */
    public static final Waits IDEAL = new Waits(0, 0, 0, 0, 50_000_000, 0, 0, false, true);

    public long flowControlNanos(Role of) {
        return of == Role.TESTER ? testerFlowControlNanos : ecuFlowControlNanos;
    }

    /** The same ECU with a tester that never dawdles. */
    public Waits withIdealTester() {
        return new Waits(
                0,
                0,
                0,
                0,
                testerRefusalNanos,
                ecuFlowControlNanos,
                ecuPerBlockNanos,
                ecuPendingPerBlock,
                testerStMinAfterFlowControl);
    }

    public long totalNanos(Counts counts) {
        return Math.round(counts.frameGaps() * testerFrameGapNanos
                + counts.flowControls() * (ecuFlowControlNanos + testerFlowControlNanos)
                + counts.answers() * testerPauseNanos
                + counts.blocks() * (testerPerBlockNanos + ecuPerBlockNanos)
                + counts.suppressedAnswers() * testerRefusalNanos);
    }

    /**
     * How often there is cause to wait. A formula has fractions.
     *
     * @param frameGaps between two consecutive frames with no flow control between them
     * @param flowControls those of the ECU
     * @param blocks those of the answers that are to a TransferData
     */
    public record Counts(
            double frameGaps, double flowControls, double answers, double blocks, double suppressedAnswers) {}
}
