package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static otasim.delta.image.ImageWriter.noise;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.delta.codec.DiffHints;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.RamBudget;

class ImageFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"", ":", "S", "S1", ":10", ":10\n", "S3150000", "\177EL", "PK", "OTD", "\377\376", "\0\0\0\0"})
    void aRawBinaryMayStartLikeAnotherFormat(String opening) {
        byte[] content = noise(3_000);
        ByteBuffer.wrap(content)
                .put(opening.getBytes(StandardCharsets.ISO_8859_1))
                .put((byte) 0x90);
        ByteBuffer.wrap(content).put(2_000, "\n:00000001FF\r\n".getBytes(StandardCharsets.US_ASCII));
        FirmwareImage image = ImageFiles.parse("app.hex", content);
        assertThat(image.format()).isEqualTo(ImageFormat.RAW);
        assertThat(image.segments().get(0).bytes()).isEqualTo(content);
    }

    @Test
    void blankFlashIsARawBinary() {
        byte[] blank = new byte[4_096];
        for (int value = 0; value < 256; value += 255) {
            Arrays.fill(blank, (byte) value);
            assertThat(ImageFiles.parse("f", blank).dataBytes()).isEqualTo(blank.length);
        }
    }

    @Test
    void hexWhoseFirstSectorIsLostIsNotRaw() {
        byte[] content = ImageWriter.text(ImageWriter.hexLines(new Segment(0, noise(2_000))));
        Arrays.fill(content, 0, 100, (byte) 0x80);
        content[50] = 1;
        assertThatThrownBy(() -> ImageFiles.parse("f", content)).hasMessageStartingWith("f: line 1: ");
    }

    @Test
    void otherFilesAreCalledWhatTheyAre() throws IOException {
        BlockLayout layout = BlockLayout.of(new BlockLayout.Run(1, 256));
        byte[] patch = Differ.diff(Method.FULL, new byte[0], noise(9), layout, RamBudget.DEFAULT, DiffHints.NONE)
                .bytes();
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(zip)) {
            out.putNextEntry(new ZipEntry("app.bin"));
        }
        assertThatThrownBy(() -> ImageFiles.parse("f", patch)).hasMessageContaining("an otasim patch");
        assertThatThrownBy(() -> ImageFiles.parse("f", zip.toByteArray())).hasMessageContaining("a zip archive");
        assertThatThrownBy(() -> ImageFiles.parse("f", new byte[0])).hasMessageContaining("f: the file is empty");
        assertThatThrownBy(() -> ImageFiles.parse("f", "\uFEFF\r\n".getBytes(StandardCharsets.UTF_16LE)))
                .hasMessageContaining("f: the file is empty");
    }

    @Test
    void theNameOfAFileDoesNotMatter() throws IOException {
        Path file = Files.write(
                folder.resolve("release 2 (final).BIN"),
                ImageWriter.text(ImageWriter.hexLines(new Segment(8, noise(5)))));
        assertThat(ImageFiles.read(file).span()).isEqualTo(new AddressRange(8, 13));
    }

    @Test
    void aRawFileOverTheLimitIsRefusedButALargerElfFileIsRead() throws IOException {
        Path raw = lengthened("big.bin", noise(9));
        assertThatThrownBy(() -> ImageFiles.read(raw))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("big.bin: larger than the limit of 64 MiB");
        Path elf = lengthened(
                "debug.elf", ImageWriter.elf(ByteOrder.BIG_ENDIAN, false, true, new ImageWriter.Load(4, 4, noise(9))));
        assertThat(ImageFiles.read(elf).span()).isEqualTo(new AddressRange(4, 13));
    }

    private Path lengthened(String name, byte[] opening) throws IOException {
        Path path = folder.resolve(name);
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.write(opening);
            file.setLength(ImageFiles.MAX_IMAGE_BYTES + 1L);
        }
        return path;
    }
}
