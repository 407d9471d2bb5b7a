package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.function.Function;
import otasim.delta.InvalidInputException;

/**
 * Tells whether a file's addresses count 16-bit words, as those for TI's C2000 do. Nothing in the file says so, but a
 * record of 32 bytes is then followed by one only 16 addresses on, and read as bytes the two contradict each other.
 */
final class WordAddressing {
    /** One record that starts halfway into another may be a real overlap. */
    private static final int MIN_WORD_STEPS = 2;
    /** A gap between words can look like a step in bytes by chance, but only seldom. */
    private static final int WORD_STEPS_PER_BYTE_STEP = 8;

    private long lastAddress;
    private int lastBytes;
    private int wordSteps;
    private int byteSteps;
    private boolean hasOddRecord;

    /** Reads the addresses as bytes, and as words only if that fails and the records' spacing leaves no doubt. */
    static FirmwareImage read(
            String name,
            ByteBuffer content,
            ImageFormat byteFormat,
            ImageFormat wordFormat,
            Function<RecordFile, FirmwareImage> reader) {
        try {
            return reader.apply(new RecordFile(name, byteFormat, content));
        } catch (InvalidInputException asBytes) {
            RecordFile words = new RecordFile(name, wordFormat, content);
            FirmwareImage image;
            try {
                image = reader.apply(words);
            } catch (InvalidInputException asWords) {
                throw words.spacing().provesWords() ? asWords : asBytes;
            }
            if (words.spacing().provesWords()) {
                return image;
            }
            if (words.spacing().hasOddRecord) {
                throw asBytes;
            }
            throw new InvalidInputException(
                    asBytes.getMessage() + ". The file may instead use 16-bit word addressing, but its records do not"
                            + " prove it; if it does, export it with byte addresses",
                    asBytes);
        }
    }

    void observe(long address, int bytes) {
        if (bytes == 0) {
            return;
        }
        if (lastBytes > 0) {
            wordSteps += address == lastAddress + lastBytes / 2 ? 1 : 0;
            byteSteps += address == lastAddress + lastBytes ? 1 : 0;
        }
        hasOddRecord |= bytes % 2 != 0;
        lastAddress = address;
        lastBytes = bytes;
    }

    private boolean provesWords() {
        return !hasOddRecord && wordSteps >= MIN_WORD_STEPS && wordSteps / WORD_STEPS_PER_BYTE_STEP >= byteSteps;
    }
}
