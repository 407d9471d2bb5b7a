package otasim.delta.image.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.ImageFormat;
import otasim.delta.image.Segment;

class ImageWriterTest {
    private static final List<Segment> SMALL =
            List.of(new Segment(0x10, new byte[] {1, 2}), new Segment(0x14, new byte[] {3}));

    @ParameterizedTest
    @CsvSource({
        "a.hex, INTEL_HEX, 5000",
        "a.IHEX, INTEL_HEX, 1",
        "a.ihx, INTEL_HEX, 70000",
        "a.srec, S_RECORD, 2200000",
        "a.S19, S_RECORD, 33",
        "a.mot, S_RECORD, 64",
        "a.b.sx, S_RECORD, 7"
    })
    void whatIsWrittenIsReadBack(String name, ImageFormat format, int bytes) {
        byte[] data = new byte[bytes];
        new Random(bytes).nextBytes(data);
        List<Segment> segments = List.of(new Segment(0xFFF3, data), new Segment((1L << 32) - bytes, data));
        FirmwareImage image = ImageFiles.parse(name, ImageWriter.bytesFor(Path.of(name), segments, 0xFF));
        assertThat(image.format()).isEqualTo(format);
        assertThat(image.segments()).zipSatisfy(segments, (read, written) -> {
            assertThat(read.address()).isEqualTo(written.address());
            assertThat(read.bytes()).isEqualTo(written.bytes());
        });
    }

    @ParameterizedTest
    @CsvSource({
        "a.hex, :020010000102EB :0100140003E8 :00000001FF",
        "a.s19, S0030000FC S10500100102E7 S104001403E4 S5030002FA S9030000FC",
        "a.s28, S0030000FC S2060000100102E6 S20500001403E3 S5030002FA S804000000FB",
        "a.s37, S0030000FC S307000000100102E5 S3060000001403E2 S5030002FA S70500000000FA"
    })
    void theExtensionChoosesTheRecords(String name, String lines) {
        assertThat(ImageWriter.bytesFor(Path.of(name), SMALL, 0))
                .asString(StandardCharsets.US_ASCII)
                .isEqualTo(lines.replace(' ', '\n') + "\n");
    }

    @Test
    void anyOtherNameGetsRawBytesWithTheGapsFilled() {
        for (String name : List.of("a.bin", "hex", "out.hex/a")) {
            assertThat(ImageWriter.bytesFor(Path.of(name), SMALL, 0x7F)).containsExactly(1, 2, 0x7F, 0x7F, 3);
        }
    }

    @Test
    void whatAFormatCannotHoldIsRefused() {
        List<Segment> far = List.of(SMALL.get(0), new Segment(1L << 32, new byte[1]));
        assertThatThrownBy(() -> ImageWriter.bytesFor(Path.of("a.bin"), far, 0)).hasMessageContaining("64 MiB");
        assertThatThrownBy(() -> ImageWriter.bytesFor(Path.of("a.hex"), far, 0)).hasMessageContaining("32-bit");
    }
}
