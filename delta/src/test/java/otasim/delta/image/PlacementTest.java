package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;

class PlacementTest {
    private static final long AREA_START = 0x8000;
    private static final int AREA_BYTES = 0x100;

    @Test
    void gapsHoldTheErasedValueAndTheLeadIsCounted() {
        PlacedImage placed = place(image(piece(0x8002, 1), piece(0x8005, 2)), false);
        assertThat(placed.flat()).containsExactly(0xEE, 0xEE, 7, 0xEE, 0xEE, 7, 7);
        assertThat(placed.leadBytes()).isEqualTo(2);
        assertThat(placed.linkAddress()).hasValue(AREA_START);
    }

    @Test
    void rebasingRemembersWhereTheImageWasLinked() {
        PlacedImage placed = place(image(piece(0x0800_4000, AREA_BYTES)), true);
        assertThat(placed.flat()).hasSize(AREA_BYTES).containsOnly(7);
        assertThat(placed.leadBytes()).isZero();
        assertThat(placed.linkAddress()).hasValue(0x0800_4000);
    }

    @Test
    void aRawBinaryGoesWholeToTheStartOfTheArea() {
        byte[] bytes = ImageWriter.noise(AREA_BYTES);
        PlacedImage placed = place(ImageFiles.parse("f", bytes).keep(new AddressRange(0x8000, 0x8001)), false);
        assertThat(placed.flat()).isEqualTo(bytes);
        assertThat(placed.linkAddress()).isEmpty();
        assertThatThrownBy(() -> place(ImageFiles.parse("f", ImageWriter.noise(AREA_BYTES + 1)), true))
                .hasMessageContaining("it has 257 bytes, and the ECU's application area holds 256");
    }

    @Test
    void bytesKeepTheirDistanceAcrossTheAddressesBetweenTwoRegions() {
        FlashMap map = new FlashMap(
                BlockLayout.of(new BlockLayout.Run(2, 4)),
                new AddressMap(List.of(new AddressRange(0x100, 0x104), new AddressRange(0x106, 0x10A)), List.of()),
                0xFF,
                Extents.NONE,
                Extents.NONE);

        assertThat(map.place(ImageFiles.parseRaw("f", new byte[] {1, 2, 3, 4, -1, -1, 5}), false)
                        .flat())
                .containsExactly(1, 2, 3, 4, 5);
        assertThat(map.place(image(piece(0x20, 1), piece(0x27, 1)), true).flat())
                .containsExactly(7, -1, -1, -1, -1, 7);
        assertThatThrownBy(() -> map.place(ImageFiles.parseRaw("f", new byte[] {1, 2, 3, 4, -1, 5, 6}), false))
                .hasMessageContaining("a byte at 0x00000105, outside the code flash");
        assertThatThrownBy(() -> map.place(image(piece(0x20, 5)), true))
                .hasMessageContaining("Left over: 0x00000024:0x00000025");
    }

    @Test
    void recordsOutsideTheAreaAreNamed() {
        FirmwareImage image = image(piece(0, 8), piece(0x8000, 100), piece(0xFFFF_FFFCL, 4));
        assertThatThrownBy(() -> place(image, false))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("0x00000000:0x00000008 (8 bytes), 0xFFFFFFFC:0x100000000 (4 bytes)")
                .hasMessageEndingWith("add --keep 0x00008000:0x00008100");
    }

    @Test
    void anImageThatIsTooLongIsSentToALargerEcuFirst() {
        assertThatThrownBy(() -> place(image(piece(AREA_START, AREA_BYTES + 1)), false))
                .hasMessageContaining("0x00008100:0x00008101 (1 byte). Choose a larger ECU");
    }

    @Test
    void theOptionsThatARefusalOffersMendIt() {
        Pattern offer = Pattern.compile("add (?:--keep (\\S+?))? ?(--rebase)?(?:\\. |$)");
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            FirmwareImage image = image(
                    piece(AREA_START - 400 + random.nextInt(800), 1 + random.nextInt(300)),
                    piece(random.nextBoolean() ? 0x7FFF : 0x1000_0000, 1 + random.nextInt(300)));
            boolean rebase = random.nextBoolean();
            Throwable refusal = catchThrowable(() -> place(image, rebase));
            if (refusal != null) {
                Matcher options = offer.matcher(refusal.getMessage());
                assertThat(options.find()).as("seed %d: %s", seed, refusal).isTrue();
                FirmwareImage kept =
                        options.group(1) == null ? image : image.keep(AddressRange.parse(options.group(1)));
                assertThat(place(kept, rebase || options.group(2) != null).flat())
                        .as("seed %d", seed)
                        .contains(7);
            }
        }
    }

    @Test
    void keepCutsSegmentsAndRefusesToKeepNothing() {
        FirmwareImage image = image(piece(0x10, 16), piece(0x30, 16));
        assertThat(image.keep(AddressRange.parse("0x18:49")).segments())
                .map(Segment::range)
                .containsExactly(new AddressRange(0x18, 0x20), new AddressRange(0x30, 0x31));
        assertThatThrownBy(() -> image.keep(new AddressRange(0x20, 0x30))).hasMessageContaining("keeps nothing");
    }

    @Test
    void rangesAreWrittenLikeSizes() {
        assertThat(AddressRange.parse(" 32 KiB : 2mib")).isEqualTo(new AddressRange(0x8000, 0x20_0000));
        assertThat(AddressRange.parse("010:0XfF")).isEqualTo(new AddressRange(10, 255));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "8000", "0:FFFF", "5:5", "-1:4", "0:0xFFFFFFFFFFFFFFFF", "0:99999999999999999MiB"})
    void aBadRangeIsRefused(String text) {
        assertThatThrownBy(() -> AddressRange.parse(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("START:END");
    }

    private static PlacedImage place(FirmwareImage image, boolean rebase) {
        return new FlashMap(
                        BlockLayout.of(new BlockLayout.Run(1, AREA_BYTES)),
                        AddressMap.of(AREA_START, AREA_BYTES),
                        0xEE,
                        Extents.NONE,
                        Extents.NONE)
                .place(image, rebase);
    }

    private static FirmwareImage image(Segment... segments) {
        return ImageFiles.parse("f", ImageWriter.text(ImageWriter.sRecordLines(segments)));
    }

    private static Segment piece(long address, int length) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) 7);
        return new Segment(address, bytes);
    }
}
