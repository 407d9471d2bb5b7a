package otasim.delta.image.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import otasim.delta.InvalidInputException;

/** Unpacks a zip archive into memory. The limits count the bytes that come out, not those that the archive declares. */
public final class ZipArchive {
    private static final int MAX_ENTRIES = 4_096;
    private static final int MAX_UNPACKED_BYTES = 128 << 20;
    private static final int MAX_RATIO = 200;
    /** Erased flash packs 1,000 to 1, so up to this size any ratio is allowed. */
    private static final int ANY_RATIO_BYTES = 32 << 20;

    private static final int END_RECORD_MAGIC = 0x06054B50;
    private static final int END_RECORD_BYTES = 22;
    private static final int END_RECORD_COUNT_OFFSET = 10;
    private static final int MAX_COMMENT_BYTES = 0xFFFF;

    private ZipArchive() {}

    /** The entries by their path. {@code failure} gets words that can follow "a zip archive that". */
    public static Map<String, byte[]> unpack(byte[] archive, Function<String, InvalidInputException> failure) {
        int roomBytes =
                (int) Math.min(MAX_UNPACKED_BYTES, Math.max(ANY_RATIO_BYTES, (long) MAX_RATIO * archive.length));
        Map<String, byte[]> entries = new LinkedHashMap<>();
        // The charset is for names that are not marked as UTF-8.
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(archive), StandardCharsets.ISO_8859_1)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                byte[] content = in.readNBytes(roomBytes + 1);
                roomBytes -= content.length;
                if (roomBytes < 0 || entries.size() == MAX_ENTRIES) {
                    throw failure.apply(String.format(
                            Locale.ROOT,
                            "is over the limit of %,d entries, of %d MiB unpacked, or of %d times its own size",
                            MAX_ENTRIES,
                            MAX_UNPACKED_BYTES >> 20,
                            MAX_RATIO));
                }
                if (entries.put(entry.getName().replace('\\', '/'), content) != null) {
                    throw failure.apply("holds " + entry.getName() + " twice");
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw failure.apply("is damaged, truncated or encrypted (" + e.getMessage() + ")");
        }
        if (!listsEntries(archive, entries.size())) {
            throw failure.apply("is damaged or truncated (its directory does not match its entries)");
        }
        return entries;
    }

    /** A stream ends without complaint at a damaged entry, so only the count in the end record shows a loss. */
    private static boolean listsEntries(byte[] archive, int count) {
        ByteBuffer bytes = ByteBuffer.wrap(archive).order(ByteOrder.LITTLE_ENDIAN);
        int last = archive.length - END_RECORD_BYTES;
        for (int at = last; at >= Math.max(0, last - MAX_COMMENT_BYTES); at--) {
            if (bytes.getInt(at) == END_RECORD_MAGIC) {
                return bytes.getChar(at + END_RECORD_COUNT_OFFSET) == count;
            }
        }
        return false;
    }
}
