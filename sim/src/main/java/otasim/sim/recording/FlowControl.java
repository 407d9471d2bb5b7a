package otasim.sim.recording;

/**
 * What a receiver asks of an ISO-TP sender.
 *
 * @param blockSize the frames between two flow controls; 0 for all at once
 */
public record FlowControl(int blockSize, long stMinNanos) {}
