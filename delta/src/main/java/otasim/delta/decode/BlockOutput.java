package otasim.delta.decode;

import java.util.Arrays;

/** The block being rebuilt. Only its last few bytes are in RAM; the rest has been handed on to be programmed. */
public final class BlockOutput {
    /** Unless the flash's program unit is larger. */
    public static final int BUFFER_BYTES = 256;

    private final byte[] buffer;
    private final ByteSource flushed;
    private final Work work;
    private int blockBytes;
    private int flushedBytes;
    private int pendingBytes;

    /** Reads the bytes that have left the buffer through {@code flushed}, by their position in the block. */
    public BlockOutput(Arena arena, int bufferBytes, ByteSource flushed, Work work) {
        arena.scalars("program state", BlockOutput.class);
        buffer = arena.bytes("program buffer", bufferBytes);
        this.flushed = flushed;
        this.work = work;
    }

    /** Appends the low 8 bits. A step may do so {@link #roomBytes()} times. */
    public void put(int value) {
        if (roomBytes() == 0) {
            throw PatchException.damaged("it writes past the end of a block");
        }
        work.add(Operation.OUTPUT_BYTE, 1);
        buffer[pendingBytes++] = (byte) value;
    }

    /** A byte of this block that has already been produced. */
    public int read(int position) {
        if (position < 0 || position >= position()) {
            throw PatchException.damaged("it copies from a part of the block that is not written yet");
        }
        work.add(Operation.FLASH_READ, 1);
        return position >= flushedBytes ? buffer[position - flushedBytes] & 0xFF : flushed.read(position);
    }

    /** At least 1 when a step begins. It reaches 0 at each multiple of the buffer's size, and at the block's end. */
    public int roomBytes() {
        return Math.min(buffer.length, blockBytes - flushedBytes) - pendingBytes;
    }

    public int position() {
        return flushedBytes + pendingBytes;
    }

    public int remainingBytes() {
        return blockBytes - position();
    }

    public void begin(int bytes) {
        blockBytes = bytes;
        flushedBytes = 0;
        pendingBytes = 0;
    }

    /** Hands the buffered bytes on. From now on they are read back from where the caller puts them. */
    public byte[] flush() {
        byte[] bytes = Arrays.copyOf(buffer, pendingBytes);
        flushedBytes += pendingBytes;
        pendingBytes = 0;
        return bytes;
    }
}
