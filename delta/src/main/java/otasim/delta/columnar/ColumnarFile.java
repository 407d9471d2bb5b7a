package otasim.delta.columnar;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;

/**
 * A file of fixed-length records, compressed in groups of which each can be read alone. Safe for many threads.
 *
 * <pre>{@code
 * byte[] packed = ColumnarFile.pack(records, OptionalInt.empty(), CodingSet.FULL, CacheGeometry.DEFAULT);
 * byte[] tenthGroup = ColumnarFile.open("map.otc", packed).group(9);
 * }</pre>
 */
public final class ColumnarFile {
    public static final int MAX_DATA_BYTES = 64 << 20;
    /** At worst each byte has a column header of its own, and each 16 bytes an index entry. */
    public static final int MAX_FILE_BYTES = 161 << 20;

    static final int MAX_GROUP_BYTES = 1 << 20;

    private static final byte[] MAGIC = {'O', 'T', 'C'};
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 16;
    private static final int INDEX_ENTRY_BYTES = 8;

    private final String name;
    private final byte[] content;
    private final ByteBuffer fields;
    private final Grouping grouping;
    private final int dataBytes;

    private ColumnarFile(String name, byte[] content) {
        this.name = name;
        this.content = content;
        fields = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        grouping = new Grouping(fields.getInt(4), fields.getInt(8));
        dataBytes = fields.getInt(12);
    }

    /** Compresses data of any length up to the limit. Without a record length, it detects one of up to 256 bytes. */
    public static byte[] pack(byte[] data, OptionalInt recordBytes, CodingSet set, CacheGeometry cache) {
        if (data.length > MAX_DATA_BYTES) {
            throw new InvalidInputException(
                    "the data is larger than the limit of " + (MAX_DATA_BYTES >> 20) + " MiB. Pack it in parts");
        }
        Grouping grouping =
                Grouping.choose(data, recordBytes, Grouping.MAX_RECORD_BYTES, cache::recordsPerGroup, set.codings());
        List<byte[]> groups = IntStream.range(0, grouping.groupCount(data.length))
                .parallel()
                .mapToObj(group -> grouping.encode(data, group, set.codings()))
                .toList();
        int indexStart =
                HEADER_BYTES + groups.stream().mapToInt(group -> group.length).sum();
        ByteBuffer out = ByteBuffer.allocate(indexStart + groups.size() * INDEX_ENTRY_BYTES + Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        out.put(MAGIC).put((byte) VERSION);
        out.putInt(grouping.recordBytes()).putInt(grouping.recordsPerGroup()).putInt(data.length);
        for (int group = 0; group < groups.size(); group++) {
            int entry = indexStart + group * INDEX_ENTRY_BYTES;
            out.put(groups.get(group)).putInt(entry, out.position());
            out.putInt(
                    entry + 4, Checksums.crc32(data, grouping.start(group), grouping.groupBytes(group, data.length)));
        }
        return out.putInt(out.limit() - Integer.BYTES, frameCrc(out.array(), indexStart))
                .array();
    }

    /** Whether the bytes claim to be such a file, of any version. */
    public static boolean startsFile(byte[] bytes) {
        return bytes.length > MAGIC.length && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    /** Checks the header and the index; a group is checked when it is read. The array is shared, not copied. */
    public static ColumnarFile open(String displayName, byte[] content) {
        if (!startsFile(content)) {
            throw new InvalidInputException(
                    displayName + ": this is not a columnar file. Make one with `otasim columnar pack`");
        }
        if (content[MAGIC.length] != VERSION) {
            throw new InvalidInputException(displayName + ": this columnar file has format version "
                    + (content[MAGIC.length] & 0xFF) + ". Open it with a newer otasim");
        }
        if (content.length < HEADER_BYTES + Integer.BYTES) {
            throw damaged(displayName, "it is cut short");
        }
        ColumnarFile file = new ColumnarFile(displayName, content);
        file.checkFrame();
        return file;
    }

    public int recordBytes() {
        return grouping.recordBytes();
    }

    public int recordsPerGroup() {
        return grouping.recordsPerGroup();
    }

    public int groupCount() {
        return grouping.groupCount(dataBytes);
    }

    public int dataBytes() {
        return dataBytes;
    }

    public int packedBytes() {
        return content.length;
    }

    /** The records of one group, counted from 0. Damage to other groups does not matter. */
    public byte[] group(int group) {
        if (group < 0 || group >= groupCount()) {
            throw new InvalidInputException(
                    name + ": there is no group " + group + ". The file has " + groupCount() + ", counted from 0");
        }
        byte[] records = new byte[grouping.groupBytes(group, dataBytes)];
        decode(new HostGroup(content, grouping), group, records, 0);
        return records;
    }

    public byte[] unpack() {
        byte[] data = new byte[dataBytes];
        unpackInto(data);
        return data;
    }

    /** Fills the first {@link #dataBytes()} of the array. */
    public void unpackInto(byte[] data) {
        Objects.checkFromIndexSize(0, dataBytes, data.length);
        HostGroup decoder = new HostGroup(content, grouping);
        for (int group = 0; group < groupCount(); group++) {
            decode(decoder, group, data, grouping.start(group));
        }
    }

    private void decode(HostGroup decoder, int group, byte[] out, int outStart) {
        int entry = indexStart() + group * INDEX_ENTRY_BYTES;
        int start = group == 0 ? HEADER_BYTES : fields.getInt(entry - INDEX_ENTRY_BYTES);
        int bytes = grouping.groupBytes(group, dataBytes);
        if (start < HEADER_BYTES
                || start >= indexStart()
                || !decoder.read(start, fields.getInt(entry), out, outStart, bytes)
                || Checksums.crc32(out, outStart, bytes) != fields.getInt(entry + 4)) {
            throw damaged(name, "group " + group + " does not decode to its checksum");
        }
    }

    private void checkFrame() {
        if (recordBytes() < 1
                || recordBytes() > Grouping.MAX_RECORD_BYTES
                || recordsPerGroup() < 1
                || recordsPerGroup() > MAX_GROUP_BYTES / recordBytes()
                || dataBytes < 0
                || dataBytes > MAX_DATA_BYTES) {
            throw damaged(name, "its header is out of range");
        }
        if (indexStart() < HEADER_BYTES
                || frameCrc(content, indexStart()) != fields.getInt(content.length - Integer.BYTES)) {
            throw damaged(name, "it is cut short, or its header or index fails its checksum");
        }
    }

    private int indexStart() {
        return content.length - Integer.BYTES - groupCount() * INDEX_ENTRY_BYTES;
    }

    private static int frameCrc(byte[] content, int indexStart) {
        CRC32 crc = new CRC32();
        crc.update(content, 0, HEADER_BYTES);
        crc.update(content, indexStart, content.length - Integer.BYTES - indexStart);
        return (int) crc.getValue();
    }

    private static InvalidInputException damaged(String name, String detail) {
        return new InvalidInputException(
                name + ": the columnar file is damaged: " + detail + ". Copy it again, or pack the data again");
    }
}
