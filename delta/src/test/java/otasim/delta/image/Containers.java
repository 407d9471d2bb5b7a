package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;

/** Writes the VBF, UF2, DFU, ODX and zip files that the readers are tested on. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is allocated whole.
final class Containers {
    private Containers() {}

    static List<String> segmentsOf(byte[] file) {
        return ImageWriter.describe(ImageFiles.parse("f", file).segments());
    }

    static void assertRefused(byte[] file, String... words) {
        assertThatThrownBy(() -> ImageFiles.parse("f", file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("f: ")
                .hasMessageContainingAll(words);
    }

    /** One byte a character. */
    static byte[] latin1(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Stream.of(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    static byte[] vbf(String fields, byte[]... blocks) {
        byte[] body = join(blocks);
        String checksum = HexFormat.of().toHexDigits(Checksums.crc32(body));
        return join(
                latin1("vbf_version = 2.3;\nheader {\n" + fields + "\nfile_checksum = 0x" + checksum + ";\n}"), body);
    }

    static byte[] vbfBlock(long address, byte[] stored, byte[] unpacked) {
        int crc = 0xFFFF;
        for (byte value : unpacked) {
            crc ^= (value & 0xFF) << 8;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc & 0x8000) == 0 ? crc << 1 : crc << 1 ^ 0x11021;
            }
        }
        return ByteBuffer.allocate(stored.length + 10)
                .putInt((int) address)
                .putInt(stored.length)
                .put(stored)
                .putShort((short) crc)
                .array();
    }

    static byte[] uf2Block(int flags, int family, int number, int count, Segment payload) {
        return littleEndian(512)
                .putInt(0x0A324655)
                .putInt(0x9E5D5157)
                .putInt(flags)
                .putInt((int) payload.address())
                .putInt(payload.bytes().length)
                .putInt(number)
                .putInt(count)
                .putInt(family)
                .put(payload.bytes())
                .putInt(508, 0x0AB16F30)
                .array();
    }

    static byte[] withDfuSuffix(byte[] body) {
        ByteBuffer out = littleEndian(body.length + 16).put(body);
        out.put(HexFormat.of().parseHex("FFFF11DF83041A0155464410"));
        return out.putInt(~Checksums.crc32(out.array(), 0, out.position())).array();
    }

    static byte[] dfuSe(byte[]... targets) {
        byte[] body = join(targets);
        ByteBuffer prefix = littleEndian(11).put(latin1("DfuSe\1")).putInt(body.length + 11);
        return withDfuSuffix(join(prefix.put((byte) targets.length).array(), body));
    }

    static byte[] dfuSeTarget(Segment... elements) {
        int bytes = Stream.of(elements)
                .mapToInt(element -> 8 + element.bytes().length)
                .sum();
        ByteBuffer out = littleEndian(274 + bytes).put(latin1("Target")).position(266);
        out.putInt(bytes).putInt(elements.length);
        for (Segment element : elements) {
            out.putInt((int) element.address()).putInt(element.bytes().length).put(element.bytes());
        }
        return out.array();
    }

    /** A document with one ECU-MEM. */
    static String odx(String dataBlocks, String flashDatas) {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <ODX MODEL-VERSION="2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
                <FLASH><ECU-MEMS><ECU-MEM ID="ecu"><MEM>
                <DATABLOCKS>%s</DATABLOCKS>
                <FLASHDATAS>%s</FLASHDATAS>
                </MEM></ECU-MEM></ECU-MEMS></FLASH></ODX>
                """.formatted(dataBlocks, flashDatas);
    }

    static byte[] zip(Map<String, byte[]> entries) {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(archive)) {
            for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
                out.putNextEntry(new ZipEntry(entry.getKey()));
                out.write(entry.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return archive.toByteArray();
    }

    private static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
