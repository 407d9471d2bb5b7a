package otasim.sim.recording.format;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Builds binary recordings, and lists what is read from any. */
public final class Captures {
    private Captures() {}

    /** Each record as its time in microseconds, its channel and its content; then each stated rate, and each finding. */
    static List<String> read(byte[] file) {
        List<String> lines = new ArrayList<>();
        RecordingFile.Summary summary = RecordingFile.recognize("x", file)
                .orElseThrow()
                .read(record -> lines.add(record.nanos() / 1_000 + " " + record.channel() + " " + describe(record)));
        summary.channels()
                .forEach(channel -> channel.statedRates()
                        .ifPresent(rates -> lines.add(channel.name() + " at " + rates.nominal() + "/" + rates.data())));
        summary.findings().forEach(finding -> lines.add(finding.message()));
        return lines;
    }

    static List<String> read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String describe(Recorded record) {
        if (record instanceof Recorded.Doip doip) {
            return String.format(
                    Locale.ROOT,
                    "%04X>%04X %s%s",
                    doip.source(),
                    doip.target(),
                    HexFormat.of().withUpperCase().formatHex(doip.message().bytes()),
                    doip.message().isWhole() ? "" : "...");
        }
        return record instanceof Recorded.Frame seen ? seen.frame().toString() : "error";
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }

    static byte[] words(ByteOrder order, int... values) {
        ByteBuffer words = ByteBuffer.allocate(4 * values.length).order(order);
        words.asIntBuffer().put(values);
        return words.array();
    }

    public static byte[] gzip(byte[] plain) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    /** Little-endian. Packet n has the time n microseconds, from 1. */
    static byte[] pcap(int linkType, List<byte[]> packets) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(words(ByteOrder.LITTLE_ENDIAN, 0xA1B2C3D4, 0x0004_0002, 0, 0, 65_535, linkType));
        for (int i = 0; i < packets.size(); i++) {
            int length = packets.get(i).length;
            file.writeBytes(join(words(ByteOrder.LITTLE_ENDIAN, 0, i + 1, length, length), packets.get(i)));
        }
        return file.toByteArray();
    }

    static byte[] pcapngBlock(ByteOrder order, int type, byte[]... parts) {
        byte[] body = join(parts);
        int length = 12 + (body.length + 3) / 4 * 4;
        return join(words(order, type, length), Arrays.copyOf(body, length - 12), words(order, length));
    }

    static byte[] blfObject(int type, int unit, int time, String body) {
        int size = 32 + hex(body).length;
        return join(
                hex("4C4F424A 2000 0100"),
                words(ByteOrder.LITTLE_ENDIAN, size, type, unit, 0, time, 0),
                hex(body),
                new byte[size % 4]);
    }

    /** The objects are cut into containers of so many bytes, of which every other one is compressed. */
    static byte[] blf(int containerBytes, byte[]... objects) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(Arrays.copyOf(
                join(hex("4C4F4747"), words(ByteOrder.LITTLE_ENDIAN, 144, 0, 0, 0, 0, 0, 0, objects.length)), 144));
        byte[] content = join(objects);
        for (int offset = 0; offset < content.length; offset += containerBytes) {
            byte[] plain = Arrays.copyOfRange(content, offset, Math.min(content.length, offset + containerBytes));
            boolean compressed = offset / containerBytes % 2 == 0;
            byte[] stored = compressed ? zlib(plain) : plain;
            file.writeBytes(join(
                    hex("4C4F424A 1000 0100"),
                    words(ByteOrder.LITTLE_ENDIAN, 32 + stored.length, 10, compressed ? 2 : 0, 0, plain.length, 0),
                    stored,
                    new byte[stored.length % 4]));
        }
        return file.toByteArray();
    }

    private static byte[] zlib(byte[] plain) {
        Deflater deflater = new Deflater();
        deflater.setInput(plain);
        deflater.finish();
        byte[] packed = new byte[plain.length + 64];
        int length = deflater.deflate(packed);
        deflater.end();
        return Arrays.copyOf(packed, length);
    }
}
