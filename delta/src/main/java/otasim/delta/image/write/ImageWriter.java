package otasim.delta.image.write;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.Segment;

/** Encodes an image as Intel HEX, S-records or raw bytes. The extension of the file's name decides which. */
public final class ImageWriter {
    private static final int RECORD_DATA_BYTES = 32;
    private static final int HEX_PAGE_BYTES = 1 << 16;
    private static final HexFormat DIGITS = HexFormat.of().withUpperCase();
    private static final byte[] NO_DATA = {};

    private final StringBuilder text = new StringBuilder();

    private ImageWriter() {}

    /**
     * The content that {@code file} should get; nothing is written.
     *
     * @param segments ascending, and not overlapping
     * @param fillValue what the gaps hold in a raw file, which runs from the first byte to the last
     */
    public static byte[] bytesFor(Path file, List<Segment> segments, int fillValue) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
            case ".hex", ".ihex", ".ihx" -> new ImageWriter().intelHex(within32Bits(file, segments));
            case ".srec", ".s19", ".mot", ".sx" -> new ImageWriter().sRecords(within32Bits(file, segments), 2);
            case ".s28" -> new ImageWriter().sRecords(within32Bits(file, segments), 3);
            case ".s37" -> new ImageWriter().sRecords(within32Bits(file, segments), 4);
            default -> raw(file, segments, fillValue);
        };
    }

    private static byte[] raw(Path file, List<Segment> segments, int fillValue) {
        if (segments.isEmpty()) {
            return NO_DATA;
        }
        AddressRange span = new AddressRange(segments.get(0).address(), end(segments));
        if (span.bytes() > ImageFiles.MAX_IMAGE_BYTES) {
            throw new InvalidInputException(file + ": the image spans " + span + ", which is over the limit of "
                    + (ImageFiles.MAX_IMAGE_BYTES >> 20)
                    + " MiB for a raw binary. Name the file .hex or .srec, which leave the gaps out");
        }
        byte[] flat = new byte[(int) span.bytes()];
        Arrays.fill(flat, (byte) fillValue);
        for (Segment segment : segments) {
            ByteBuffer.wrap(flat).put((int) (segment.address() - span.start()), segment.bytes());
        }
        return flat;
    }

    private byte[] intelHex(List<Segment> segments) {
        long page = 0;
        for (Segment segment : segments) {
            for (int done = 0; done < segment.bytes().length; ) {
                long address = segment.address() + done;
                if (address / HEX_PAGE_BYTES != page) {
                    page = address / HEX_PAGE_BYTES;
                    hexRecord(4, 0, new byte[] {(byte) (page >> 8), (byte) page});
                }
                byte[] data = recordData(segment, done);
                hexRecord(0, address % HEX_PAGE_BYTES, data);
                done += data.length;
            }
        }
        hexRecord(1, 0, NO_DATA);
        return text.toString().getBytes(StandardCharsets.US_ASCII);
    }

    private byte[] sRecords(List<Segment> segments, int minAddressBytes) {
        int addressBytes = minAddressBytes;
        while (end(segments) > 1L << (Byte.SIZE * addressBytes)) {
            addressBytes++;
        }
        sRecord(0, 2, 0, NO_DATA);
        int count = 0;
        for (Segment segment : segments) {
            for (int done = 0; done < segment.bytes().length; count++) {
                byte[] data = recordData(segment, done);
                sRecord(addressBytes - 1, addressBytes, segment.address() + done, data);
                done += data.length;
            }
        }
        boolean isShortCount = count <= 0xFFFF;
        sRecord(isShortCount ? 5 : 6, isShortCount ? 2 : 3, count, NO_DATA);
        // S9 ends a file of S1 records, S8 one of S2, and S7 one of S3.
        sRecord(11 - addressBytes, addressBytes, 0, NO_DATA);
        return text.toString().getBytes(StandardCharsets.US_ASCII);
    }

    /** Ends at a multiple of the record size, so that no record crosses a 64 KiB page, where some readers wrap. */
    private static byte[] recordData(Segment segment, int from) {
        int room = (int) (RECORD_DATA_BYTES - (segment.address() + from) % RECORD_DATA_BYTES);
        return Arrays.copyOfRange(segment.bytes(), from, Math.min(segment.bytes().length, from + room));
    }

    private void hexRecord(int type, long offset, byte[] data) {
        ByteBuffer record = ByteBuffer.allocate(4 + data.length);
        record.put((byte) data.length).putShort((short) offset).put((byte) type).put(data);
        line(":", record.array(), 0);
    }

    private void sRecord(int type, int addressBytes, long address, byte[] data) {
        ByteBuffer record = ByteBuffer.allocate(1 + addressBytes + data.length);
        record.put((byte) record.capacity());
        for (int i = addressBytes - 1; i >= 0; i--) {
            record.put((byte) (address >> (Byte.SIZE * i)));
        }
        line("S" + type, record.put(data).array(), 0xFF);
    }

    /** Adds the checksum that makes the record's bytes add up to {@code sum}. */
    private void line(String marker, byte[] record, int sum) {
        int checksum = sum;
        for (byte value : record) {
            checksum -= value;
        }
        DIGITS.formatHex(text.append(marker), record);
        DIGITS.toHexDigits(text, (byte) checksum).append('\n');
    }

    private static List<Segment> within32Bits(Path file, List<Segment> segments) {
        if (end(segments) > 1L << Integer.SIZE) {
            throw new InvalidInputException(
                    file
                            + ": the image runs past the last 32-bit address, which this format cannot hold. Name the file .bin");
        }
        return segments;
    }

    private static long end(List<Segment> segments) {
        return segments.isEmpty()
                ? 0
                : segments.get(segments.size() - 1).range().end();
    }
}
