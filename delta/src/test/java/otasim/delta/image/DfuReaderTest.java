package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.delta.image.Containers.assertRefused;
import static otasim.delta.image.Containers.dfuSe;
import static otasim.delta.image.Containers.dfuSeTarget;
import static otasim.delta.image.Containers.segmentsOf;
import static otasim.delta.image.Containers.withDfuSuffix;
import static otasim.delta.image.ImageWriter.describe;
import static otasim.delta.image.ImageWriter.noise;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class DfuReaderTest {
    private static final Segment VECTORS = new Segment(0x0800_0000, noise(12));
    private static final Segment CODE = new Segment(0x0802_0000, noise(30));
    private static final Segment EXTERNAL = new Segment(0x9000_0000L, noise(4));
    private static final byte[] DFUSE = dfuSe(dfuSeTarget(CODE, VECTORS), dfuSeTarget(EXTERNAL));

    @Test
    void allElementsOfAllTargetsMakeUpTheImage() {
        assertThat(segmentsOf(DFUSE)).isEqualTo(describe(List.of(VECTORS, CODE, EXTERNAL)));
        assertRefused(dfuSe(dfuSeTarget(CODE), dfuSeTarget(new Segment(CODE.address(), noise(9)))), "overlap");
    }

    @Test
    void everyCutAndEveryChangedByteIsRefused() {
        for (int at = 0; at < DFUSE.length; at++) {
            byte[] damaged = DFUSE.clone();
            damaged[at] ^= 1;
            assertRefused(damaged, "suffix");
            assertRefused(Arrays.copyOf(DFUSE, Math.max(at, "DfuSe".length())), "truncated");
        }
    }

    @Test
    void aRightChecksumDoesNotExcuseWrongSizes() {
        byte[] target = dfuSeTarget(CODE);
        assertRefused(dfuSe(Arrays.copyOf(target, target.length - 1)), "the element at 0x08020000 is truncated");
        assertRefused(dfuSe(Arrays.copyOf(target, target.length + 2)), "2 bytes follow the last target");
        assertRefused(dfuSe(new byte[274]), "no target starts at offset 11");
    }

    @Test
    void aPlainSuffixIsCheckedAndLeftOut() {
        byte[] file = withDfuSuffix(noise(99));
        FirmwareImage image = ImageFiles.parse("f", file);
        assertThat(image.segments().get(0).bytes()).isEqualTo(noise(99));
        assertThat(image.hasAddresses()).isFalse();
        file[5] ^= 1;
        assertRefused(file, "the CRC in the suffix", "--raw");
        assertRefused(withDfuSuffix(new byte[0]), "the image is empty");
    }

    @Test
    void aStellarisPrefixGivesTheAddress() {
        assertThat(segmentsOf(withDfuSuffix(HexFormat.of().parseHex("01000A0002000000AABB"))))
                .containsExactly("2800=aabb");
        assertThat(segmentsOf(withDfuSuffix(HexFormat.of().parseHex("01000A0003000000AABB"))))
                .containsExactly("0=01000a0003000000aabb");
    }
}
