package otasim.gateway.schedule;

import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.Patch;
import otasim.link.profile.LinkProfile;

/**
 * Computes an ECU's urgency at each chunk of its patch. The base is the time that the rest of the update would take with
 * the bus to itself, worked out backwards from the last chunk: the ECU works on one chunk while the next ones arrive.
 *
 * <p>The part of that time in which the bus would wait for the ECU is then added once more. This favours an ECU with much
 * flash work, so that its pauses come early, while other ECUs still have chunks to send in them.
 */
final class Forecast {
    /** How far the bus can run ahead of the ECU. */
    private static final int BUFFERED_CHUNKS = 2;

    private final int chunkBytes;
    private final double[] urgencyFromChunk;

    Forecast(Patch patch, LinkProfile link, double ecuNanosPerByte) {
        chunkBytes = link.chunkBytes();
        double[] workNanos = workByChunk(patch, ecuNanosPerByte);
        double chunkNanos = link.formula(chunkBytes).totalNanos();
        double[] fromSendNanos = new double[workNanos.length + BUFFERED_CHUNKS];
        double fromWorkNanos = 0;
        urgencyFromChunk = new double[workNanos.length + 1];
        for (int chunk = workNanos.length - 1; chunk >= 0; chunk--) {
            fromWorkNanos = workNanos[chunk] + Math.max(fromWorkNanos, fromSendNanos[chunk + BUFFERED_CHUNKS]);
            fromSendNanos[chunk] = chunkNanos + Math.max(fromWorkNanos, fromSendNanos[chunk + 1]);
            double pauseNanos = fromSendNanos[chunk] - chunkNanos * (workNanos.length - chunk);
            urgencyFromChunk[chunk] = fromSendNanos[chunk] + pauseNanos;
        }
    }

    /** In weighted nanoseconds, once the ECU has taken the patch up to this offset. */
    double urgencyAt(int patchOffset) {
        return urgencyFromChunk[patchOffset / chunkBytes];
    }

    /** Half of a block's work is done as its bytes arrive, and half, the rewrite, after the last of them. */
    private double[] workByChunk(Patch patch, double ecuNanosPerByte) {
        double[] nanos = new double[(patch.bytes().length + chunkBytes - 1) / chunkBytes];
        for (int record = 0; record < patch.blocks().size(); record++) {
            BlockRecord block = patch.blocks().get(record);
            // A block that is only partly used is still erased whole.
            double bytes = (patch.blockBytes(block) + patch.layout().size(block.index())) / 2.0;
            double halfNanos = ecuNanosPerByte * bytes / 2;
            int first = patch.recordOffset(record) / chunkBytes;
            int last = (patch.recordOffset(record + 1) - 1) / chunkBytes;
            for (int chunk = first; chunk <= last; chunk++) {
                nanos[chunk] += halfNanos / (last - first + 1);
            }
            nanos[last] += halfNanos;
        }
        return nanos;
    }
}
