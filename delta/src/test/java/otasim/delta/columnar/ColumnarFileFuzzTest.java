package otasim.delta.columnar;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import otasim.delta.InvalidInputException;

class ColumnarFileFuzzTest {
    @FuzzTest
    void anyFileIsUnpackedOrRefused(byte[] content) {
        try {
            ColumnarFile file = ColumnarFile.open("fuzzed", withSoundFrame(content));
            assertThat(file.unpack()).hasSize(file.dataBytes());
        } catch (InvalidInputException e) {
            assertThat(e).hasMessageStartingWith("fuzzed: ");
        }
    }

    /** Fixes the last checksum as if there were one group, so that a changed header or index gets past it. */
    private static byte[] withSoundFrame(byte[] content) {
        byte[] fixed = content.clone();
        if (content.length >= 28) {
            CRC32 crc = new CRC32();
            crc.update(content, 0, 16);
            crc.update(content, content.length - 12, 8);
            ByteBuffer.wrap(fixed).order(ByteOrder.LITTLE_ENDIAN).putInt(content.length - 4, (int) crc.getValue());
        }
        return fixed;
    }
}
