package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.delta.image.Containers.assertRefused;
import static otasim.delta.image.Containers.join;
import static otasim.delta.image.Containers.segmentsOf;
import static otasim.delta.image.Containers.uf2Block;
import static otasim.delta.image.ImageWriter.describe;
import static otasim.delta.image.ImageWriter.noise;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class Uf2ReaderTest {
    private static final int HAS_FAMILY = 0x2000;
    private static final int RP2350 = 0xE48BFF59;
    private static final Segment LOW = new Segment(0x1000_0000, new byte[] {1, 2, 3, 4});
    private static final Segment HIGH = new Segment(0x9000_0000L, new byte[] {5, 6, 7, 8});
    private static final byte[] FIRST = uf2Block(HAS_FAMILY, RP2350, 0, 2, LOW);
    private static final byte[] SECOND = uf2Block(HAS_FAMILY, RP2350, 1, 2, HIGH);

    @Test
    void blocksMayComeInAnyOrderAndThoseNotForFlashAreLeftOut() {
        byte[] fill = new byte[256];
        Arrays.fill(fill, (byte) 0xEF);
        byte[] erratum = uf2Block(HAS_FAMILY, 0xE48BFF57, 0, 2, new Segment(0x10FF_FF00, fill));
        byte[] comment = uf2Block(0x1, 0, 0, 2, new Segment(0, noise(8)));
        assertThat(segmentsOf(join(erratum, SECOND, comment, FIRST, SECOND))).isEqualTo(describe(List.of(LOW, HIGH)));
        assertRefused(join(erratum, SECOND), "1 of its 2 blocks");
    }

    @Test
    void familiesAreNotMixed() {
        assertRefused(
                join(FIRST, uf2Block(HAS_FAMILY, 0x57755A57, 1, 2, HIGH)), "0xE48BFF59 and for family 0x57755A57");
        assertRefused(join(FIRST, uf2Block(0, RP2350, 1, 2, HIGH)), "no family");
    }

    @Test
    void otherKindsOfBlockAreNamed() {
        assertRefused(uf2Block(0x1000, 0, 0, 1, LOW), "file container");
        assertRefused(join(FIRST, SECOND, uf2Block(0x1001, 0, 0, 1, LOW)), "file container");
        assertRefused(uf2Block(0x10, 0, 0, 1, LOW), "unknown flags");
        assertRefused(uf2Block(0x1, 0, 0, 1, LOW), "the image is empty");
    }

    @Test
    void damageIsRefused() {
        byte[] whole = join(FIRST, SECOND);
        for (int length = 8; length < whole.length; length++) {
            assertRefused(Arrays.copyOf(whole, length), "truncated");
        }
        // The magic numbers, the payload's size and the block's number.
        for (int offset : new int[] {0, 7, 511, 512, 17, 20}) {
            byte[] damaged = whole.clone();
            damaged[offset] ^= 0x40;
            assertRefused(damaged, "UF2: the block at offset " + offset / 512 * 512);
        }
    }

    @Test
    void aLossShowsInJoinedFilesOfOneLength() {
        byte[] third = uf2Block(HAS_FAMILY, RP2350, 0, 2, new Segment(0x100, noise(4)));
        byte[] fourth = uf2Block(HAS_FAMILY, RP2350, 1, 2, new Segment(0x200, noise(4)));

        assertThat(segmentsOf(join(FIRST, SECOND, third, fourth))).hasSize(4);
        assertRefused(join(FIRST, SECOND, third), "3 of its 4 blocks");
    }
}
