package otasim.delta.image.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;

/**
 * Unpacks a zip archive into memory. It follows the directory at the end, because a writer that cannot seek leaves the
 * sizes out of the entries' own headers. The JDK reads that directory only from a file, which an upload is not.
 */
public final class ZipArchive {
    private static final int MAX_ENTRIES = 4_096;
    private static final int MAX_UNPACKED_BYTES = 128 << 20;
    private static final int MAX_RATIO = 200;
    /** Erased flash packs 1,000 to 1, so up to this size any ratio is allowed. */
    private static final int ANY_RATIO_BYTES = 32 << 20;

    private static final int DIRECTORY_ENTRY_MAGIC = 0x02014B50;
    private static final int DIRECTORY_ENTRY_BYTES = 46;
    private static final int LOCAL_HEADER_BYTES = 30;
    private static final int END_RECORD_MAGIC = 0x06054B50;
    private static final int END_RECORD_BYTES = 22;
    private static final int MAX_COMMENT_BYTES = 0xFFFF;
    private static final int ZIP64_LOCATOR_MAGIC = 0x07064B50;
    private static final int ZIP64_LOCATOR_BYTES = 20;
    private static final int ZIP64_END_MAGIC = 0x06064B50;
    private static final int ZIP64_END_BYTES = 56;
    private static final int ZIP64_EXTRA_ID = 1;
    private static final long IN_ZIP64_EXTRA = 0xFFFF_FFFFL;

    private static final int ENCRYPTED_FLAG = 1;
    private static final int STORED = 0;
    private static final int DEFLATED = 8;

    private record Entry(String path, int method, int crc, long bytes, long packedBytes, long headerOffset) {}

    private final byte[] archive;
    /** The same bytes, positioned at the next entry of the directory. */
    private final ByteBuffer in;

    private final Function<String, InvalidInputException> failure;

    private ZipArchive(byte[] archive, Function<String, InvalidInputException> failure) {
        this.archive = archive;
        this.failure = failure;
        in = ByteBuffer.wrap(archive).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The entries by their path. {@code failure} gets words that can follow "a zip archive that". */
    public static Map<String, byte[]> unpack(byte[] archive, Function<String, InvalidInputException> failure) {
        ZipArchive zip = new ZipArchive(archive, failure);
        Map<String, byte[]> entries = new LinkedHashMap<>();
        for (Entry entry : zip.readDirectory()) {
            if (entries.put(entry.path(), zip.contentOf(entry)) != null) {
                throw failure.apply("holds " + entry.path() + " twice");
            }
        }
        return entries;
    }

    private List<Entry> readDirectory() {
        long count = seekDirectory();
        long roomBytes = Math.min(MAX_UNPACKED_BYTES, Math.max(ANY_RATIO_BYTES, (long) MAX_RATIO * archive.length));
        long packedBytes = 0;
        List<Entry> entries = new ArrayList<>();
        while (entries.size() < count) {
            Entry entry = readEntry();
            entries.add(entry);
            roomBytes -= entry.bytes();
            if (roomBytes < 0 || entries.size() > MAX_ENTRIES) {
                throw failure.apply(String.format(
                        Locale.ROOT,
                        "is over the limit of %,d entries, of %d MiB unpacked, or of %d times its own size",
                        MAX_ENTRIES,
                        MAX_UNPACKED_BYTES >> 20,
                        MAX_RATIO));
            }
            packedBytes += entry.packedBytes();
            if (entry.packedBytes() > archive.length || packedBytes > archive.length) {
                throw damaged("its entries add up to more than its size");
            }
        }
        if (in.remaining() >= Integer.BYTES && in.getInt() == DIRECTORY_ENTRY_MAGIC) {
            throw damaged("its directory has more entries than it says");
        }
        return entries;
    }

    /** Returns the number of entries. */
    private long seekDirectory() {
        int last = archive.length - END_RECORD_BYTES;
        for (int end = last; end >= Math.max(0, last - MAX_COMMENT_BYTES); end--) {
            if (in.getInt(end) != END_RECORD_MAGIC) {
                continue;
            }
            int locator = end - ZIP64_LOCATOR_BYTES;
            if (locator >= 0 && in.getInt(locator) == ZIP64_LOCATOR_MAGIC) {
                ByteBuffer zip64End = part(in.getLong(locator + 8), ZIP64_END_BYTES);
                if (zip64End.getInt(0) != ZIP64_END_MAGIC) {
                    throw damaged("its Zip64 end record is missing");
                }
                seek(zip64End.getLong(48));
                return zip64End.getLong(32);
            }
            seek(Integer.toUnsignedLong(in.getInt(end + 16)));
            return in.getChar(end + 10);
        }
        throw damaged("it does not end in a directory");
    }

    private Entry readEntry() {
        ByteBuffer fixed = take(DIRECTORY_ENTRY_BYTES);
        if (fixed.getInt(0) != DIRECTORY_ENTRY_MAGIC) {
            throw damaged("its directory has fewer entries than it says");
        }
        String path = decodePath(take(fixed.getChar(28)));
        ByteBuffer zip64 = zip64Extra(take(fixed.getChar(30)));
        seek((long) in.position() + fixed.getChar(32));
        int method = fixed.getChar(10);
        if ((fixed.getChar(8) & ENCRYPTED_FLAG) != 0) {
            throw failure.apply("is encrypted");
        }
        if (method != STORED && method != DEFLATED) {
            throw failure.apply("is packed by method " + method + ", not by Deflate");
        }
        return new Entry(
                path,
                method,
                fixed.getInt(16),
                widen(fixed.getInt(24), zip64),
                widen(fixed.getInt(20), zip64),
                widen(fixed.getInt(42), zip64));
    }

    /** Many writers use UTF-8 without setting the flag for it. The format's own default is the DOS code page. */
    private static String decodePath(ByteBuffer name) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(name.duplicate())
                    .toString()
                    .replace('\\', '/');
        } catch (CharacterCodingException e) {
            return Charset.forName("IBM437").decode(name).toString().replace('\\', '/');
        }
    }

    /** The 64-bit values among an entry's extra fields, each of which has an id and a length. May be empty. */
    private static ByteBuffer zip64Extra(ByteBuffer extras) {
        while (extras.remaining() >= 2 * Character.BYTES) {
            int id = extras.getChar();
            int end = Math.min(extras.getChar() + extras.position(), extras.limit());
            if (id == ZIP64_EXTRA_ID) {
                return extras.limit(end);
            }
            extras.position(end);
        }
        return extras;
    }

    /** A field that is all ones has its value next in {@code zip64}. */
    private long widen(int field, ByteBuffer zip64) {
        long value = Integer.toUnsignedLong(field);
        value = value == IN_ZIP64_EXTRA && zip64.remaining() >= Long.BYTES ? zip64.getLong() : value;
        if (value < 0) {
            throw damaged("a size is negative");
        }
        return value;
    }

    private byte[] contentOf(Entry entry) {
        ByteBuffer header = part(entry.headerOffset(), LOCAL_HEADER_BYTES);
        long start = entry.headerOffset() + LOCAL_HEADER_BYTES + header.getChar(26) + header.getChar(28);
        requireInside(start, entry.packedBytes());
        InputStream packed = new ByteArrayInputStream(archive, (int) start, (int) entry.packedBytes());
        Inflater inflater = new Inflater(true);
        try (InputStream data = entry.method() == STORED ? packed : new InflaterInputStream(packed, inflater)) {
            // No more than the stated size is unpacked, so the limits hold even if that size is false.
            byte[] content = data.readNBytes((int) entry.bytes());
            if (content.length != entry.bytes() || Checksums.crc32(content) != entry.crc()) {
                throw damaged(entry.path() + " does not match its CRC");
            }
            return content;
        } catch (IOException e) {
            throw damaged(entry.path() + " does not unpack");
        } finally {
            inflater.end();
        }
    }

    private void seek(long offset) {
        requireInside(offset, 0);
        in.position((int) offset);
    }

    private ByteBuffer take(int bytes) {
        ByteBuffer taken = part(in.position(), bytes);
        in.position(in.position() + bytes);
        return taken;
    }

    private ByteBuffer part(long offset, long bytes) {
        requireInside(offset, bytes);
        return in.slice((int) offset, (int) bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void requireInside(long offset, long bytes) {
        if (offset < 0 || offset > archive.length - bytes) {
            throw damaged("its directory points outside it");
        }
    }

    private InvalidInputException damaged(String problem) {
        return failure.apply("is damaged or truncated (" + problem + ")");
    }
}
