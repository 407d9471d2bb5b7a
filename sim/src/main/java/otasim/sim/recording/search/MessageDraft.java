package otasim.sim.recording.search;

import java.util.Arrays;
import java.util.Optional;
import otasim.link.can.FrameBits;
import otasim.link.can.Stuffing;
import otasim.link.transport.Reassembly;
import otasim.sim.recording.FlowControl;
import otasim.sim.recording.Gaps;
import otasim.sim.recording.Segmentation;
import otasim.sim.recording.TimedMessage;
import otasim.sim.recording.format.Recorded;

/** A message whose frames are still coming. After a lost frame its times are followed, but its bytes no longer: the sequence number does not tell how many are missing. */
final class MessageDraft {
    private final int length;
    private final int frameBytes;
    private final int firstBytes;
    private final long firstNanos;
    private final FrameBits firstBits;
    private final Reassembly bytes = new Reassembly();
    private Optional<FlowControl> flowControl = Optional.empty();
    private Gaps beforeFlowControl = Gaps.NONE;
    private Gaps afterFlowControl = Gaps.NONE;
    private Gaps betweenFrames = Gaps.NONE;
    private Pdu previous;
    private long lastNanos;

    /** The flow control that the next frame follows, if any. It counts only once that frame has come. */
    private Gaps untilFlowControl = Gaps.NONE;

    private int sequence;
    private boolean hasLoss;
    private boolean distrusted;
    private boolean finished;
    private long deadlineNanos = Long.MAX_VALUE;

    MessageDraft(Pdu opening, Recorded record) {
        length = opening.number();
        frameBytes = opening.data().length;
        lastNanos = record.nanos();
        firstNanos = record instanceof Recorded.Doip doip ? doip.message().firstFrameNanos() : lastNanos;
        firstBits = bitsOf(record);
        previous = opening;
        firstBytes = Math.min(length, opening.payloadBytes());
        bytes.append(opening.data(), opening.offset(), firstBytes);
    }

    private static FrameBits bitsOf(Recorded record) {
        return record instanceof Recorded.Frame seen
                ? FrameBits.of(seen.frame(), Stuffing.EXACT)
                : TimedMessage.NO_BITS;
    }

    long lastNanos() {
        return lastNanos;
    }

    /** The other end has gone on, so later frames belong to a message whose start was lost. Those stamped alike may be out of order. */
    void endsBy(long nanos) {
        deadlineNanos = Math.min(deadlineNanos, nanos);
    }

    boolean awaitsFrames(long nanos) {
        return !finished
                && previous.kind() != Pdu.Kind.SINGLE
                && bytes.size() < length
                && nanos <= deadlineNanos
                && nanos - lastNanos <= Conversation.PATIENCE_NANOS;
    }

    void addFlowControl(Pdu pdu, Recorded record) {
        Optional<FlowControl> clearance = pdu.clearance();
        if (awaitsFrames(record.nanos()) && clearance.isPresent()) {
            flowControl = flowControl.or(() -> clearance);
            untilFlowControl = Gaps.of(record.nanos() - lastNanos, bitsOf(record));
        }
    }

    void addConsecutive(Pdu pdu, Recorded record) {
        if (!awaitsFrames(record.nanos()) || Arrays.equals(pdu.data(), previous.data())) {
            return;
        }
        Gaps gap = Gaps.of(record.nanos() - lastNanos - untilFlowControl.nanos(), bitsOf(record));
        if (untilFlowControl.count() > 0) {
            beforeFlowControl = beforeFlowControl.plus(untilFlowControl);
            afterFlowControl = afterFlowControl.plus(gap);
        } else {
            betweenFrames = betweenFrames.plus(gap);
        }
        untilFlowControl = Gaps.NONE;
        lastNanos = record.nanos();
        previous = pdu;

        int missingBytes = length - bytes.size();
        sequence = (sequence + 1) & 0xF;
        // Only the last frame may be shorter than the first.
        hasLoss |= pdu.number() != sequence || (pdu.data().length < frameBytes && pdu.payloadBytes() < missingBytes);
        if (!hasLoss) {
            bytes.append(pdu.data(), pdu.offset(), Math.min(missingBytes, pdu.payloadBytes()));
        }
    }

    /** Frames were lost from somewhere in this message to somewhere in a later one, which the sequence numbers may hide. */
    void distrust() {
        distrusted = true;
    }

    /** Hands the message over. Later frames are ignored. */
    TimedMessage finish() {
        boolean isSingle = flowControl.isEmpty() && betweenFrames.count() == 0;
        Segmentation frames = isSingle
                ? Segmentation.NONE
                : new Segmentation(flowControl, beforeFlowControl, afterFlowControl, betweenFrames);
        byte[] recorded = bytes.take();
        finished = true;
        // A loss of 16 frames in a row shows only in the length, so it may be anywhere after the first frame.
        boolean lossIsHidden =
                length - recorded.length > 15 * (frameBytes - 2) && !hasLoss && deadlineNanos < Long.MAX_VALUE;
        return new TimedMessage(
                lossIsHidden || distrusted ? Arrays.copyOf(recorded, firstBytes) : recorded,
                length,
                firstNanos,
                lastNanos,
                firstBits,
                frames);
    }
}
