package otasim.ecu.state;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;
import otasim.ecu.flash.TearModel;

class StateFileFuzzTest {
    @FuzzTest
    void anyFileOpensOrIsRefusedInWords(byte[] input) {
        StoredEcu ecu;
        try {
            ecu = StateFormat.parse("fuzzed", withMendedChecksums(input)).torn(TearModel.WEAK, 1);
        } catch (InvalidInputException refusal) {
            assertThat(refusal).hasMessageStartingWith("fuzzed: ").hasMessageNotContaining("null");
            return;
        }
        ecu.memory().ageByOneBoot();
        byte[] saved = StateFormat.snapshot(ecu.profile(), ecu.memory());
        StoredEcu again = StateFormat.parse("saved", saved);
        assertThat(StateFormat.snapshot(again.profile(), again.memory())).isEqualTo(saved);
        assertThat(again.image().orElse(null)).isEqualTo(ecu.image().orElse(null));
    }

    private static byte[] withMendedChecksums(byte[] input) {
        byte[] file = input.clone();
        ByteBuffer fields = ByteBuffer.wrap(file);
        int at = StateFormat.HEADER_BYTES;
        while (at + StateFormat.FRAME_BYTES < file.length) {
            int length = fields.getInt(at);
            int body = at + StateFormat.FRAME_BYTES;
            if (length < 1 || length > file.length - body) {
                break;
            }
            fields.putInt(at + 4, ~length).putInt(at + 8, Checksums.crc32(file, body, length));
            at = body + length;
        }
        return file;
    }
}
