package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.delta.image.Containers.dfuSe;
import static otasim.delta.image.Containers.dfuSeTarget;
import static otasim.delta.image.Containers.join;
import static otasim.delta.image.Containers.latin1;
import static otasim.delta.image.Containers.odx;
import static otasim.delta.image.Containers.uf2Block;
import static otasim.delta.image.Containers.vbf;
import static otasim.delta.image.Containers.vbfBlock;
import static otasim.delta.image.Containers.withDfuSuffix;
import static otasim.delta.image.Containers.zip;
import static otasim.delta.image.ImageWriter.HEX_END;
import static otasim.delta.image.ImageWriter.hexRecord;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import otasim.delta.InvalidInputException;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;

/** The targets for single readers add the magic numbers and checksums that a fuzzer would not get past. */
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

    @FuzzTest
    void vbfFile(byte[] content) {
        anyFileIsPlacedOrRefused(
                vbf(new String(content, StandardCharsets.ISO_8859_1), vbfBlock(256, content, content)));
        anyFileIsPlacedOrRefused(vbf("", content));
        anyFileIsPlacedOrRefused(vbf("data_format_identifier = 0x10;", vbfBlock(256, content, content)));
    }

    @FuzzTest
    void odxFile(byte[] content) {
        String xml = new String(content, StandardCharsets.ISO_8859_1);
        anyFileIsPlacedOrRefused(
                latin1(odx(xml, "<FLASHDATA><DATAFORMAT SELECTION='BINARY'/><DATA>0102</DATA></FLASHDATA>")));
        anyFileIsPlacedOrRefused(latin1(odx("", xml)));
        anyFileIsPlacedOrRefused(
                latin1(odx("", "<FLASHDATA><DATAFORMAT SELECTION='MOTOROLA-S'/><DATA>S104010001F9</DATA></FLASHDATA>")
                        .replace("<MEM>", "<MEM><SESSIONS><SESSION>" + xml + "</SESSION></SESSIONS>")));
    }

    @FuzzTest
    void pdxFile(byte[] content) {
        anyFileIsPlacedOrRefused(join(latin1("PK\3\4"), content));
        anyFileIsPlacedOrRefused(zip(Map.of("a.odx-f", content, "a.bin", content)));
    }

    @FuzzTest
    void uf2File(byte[] content) {
        byte[] blocks = uf2Block(0, 0, 0, 1, new Segment(256, new byte[4]));
        System.arraycopy(content, 0, blocks, 8, Math.min(content.length, 500));
        anyFileIsPlacedOrRefused(join(blocks, uf2Block(0, 0, 0, 1, new Segment(512, new byte[4]))));
    }

    @FuzzTest
    void dfuFile(byte[] content) {
        anyFileIsPlacedOrRefused(withDfuSuffix(content));
        anyFileIsPlacedOrRefused(dfuSe(join(Arrays.copyOf(dfuSeTarget(), 270), content)));
    }

    @FuzzTest
    void tiTxtFile(byte[] content) {
        anyFileIsPlacedOrRefused(join(latin1("@100\n01 02\n"), content, latin1("\nq\n")));
    }

    @FuzzTest
    void wordAddressedFile(byte[] content) {
        StringBuilder records = new StringBuilder();
        for (int at = 0; at + 4 <= content.length; at += 4) {
            String data = HexFormat.of().formatHex(content, at + 2, at + 4);
            records.append(hexRecord(content[at] & 6, content[at + 1] & 0xFF, data))
                    .append('\n');
        }
        anyFileIsPlacedOrRefused(latin1(records + HEX_END));
    }
}
