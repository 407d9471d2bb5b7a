package otasim.delta.patch;

import otasim.delta.decode.BlockOutput;

/**
 * The RAM that an ECU has for an update.
 *
 * @param totalBytes for the decoder and all buffers together
 * @param chunkBytes the most patch bytes that arrive at once
 * @param programBytes the program buffer, which must hold a program unit
 */
public record RamBudget(int totalBytes, int chunkBytes, int programBytes) {
    /** The published budget. */
    public static final RamBudget DEFAULT = new RamBudget(7_680, 256);

    public RamBudget(int totalBytes, int chunkBytes) {
        this(totalBytes, chunkBytes, BlockOutput.BUFFER_BYTES);
    }

    /** What is left for a patch's header and method once the buffers are taken. */
    public int decoderBytes() {
        return totalBytes - PatchDecoder.sharedBytes(chunkBytes, programBytes);
    }
}
