package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import otasim.delta.InvalidInputException;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;

class ImageFuzzTest {
    @FuzzTest
    void anyFileIsPlacedOrRefused(byte[] content) {
        try {
            FirmwareImage image = ImageFiles.parse("fuzzed", content);
            long end = -1;
            for (Segment segment : image.segments()) {
                assertThat(segment.address()).isGreaterThan(end);
                end = segment.range().end();
            }
            PlacedImage placed = new FlashMap(
                            BlockLayout.of(new BlockLayout.Run(1, 1 << 16)),
                            AddressMap.of(0x100, 1 << 16),
                            0xFF,
                            Extents.NONE,
                            Extents.NONE)
                    .place(image, content.length % 2 == 0);
            assertThat((long) placed.content().length).isEqualTo(image.span().bytes());
        } catch (InvalidInputException e) {
            assertThat(e).hasMessageStartingWith("fuzzed: ");
        }
    }
}
