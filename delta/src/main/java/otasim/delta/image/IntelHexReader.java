package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.Locale;

/** Reads {@code :LLAAAATT<data>CC} records, of types 00 to 05. */
final class IntelHexReader {
    private static final int UNCOUNTED_BYTES = 5;
    private static final int SEGMENT_BYTES = 1 << 16;

    private static final int DATA = 0;
    private static final int END_OF_FILE = 1;
    private static final int SEGMENT_ADDRESS = 2;
    private static final int SEGMENT_ENTRY = 3;
    private static final int LINEAR_ADDRESS = 4;
    private static final int LINEAR_ENTRY = 5;

    private final RecordFile file;
    private long base;
    private boolean isSegmented;

    private IntelHexReader(RecordFile file) {
        this.file = file;
    }

    static FirmwareImage read(RecordFile file) {
        file.forEachRecord(new IntelHexReader(file)::readRecord);
        if (!file.hasEnded()) {
            throw file.failure("the file is truncated: its end record is missing. Export or copy it again; if you"
                    + " know it to be whole, add the line :00000001FF");
        }
        return file.toImage();
    }

    private void readRecord(String text) {
        if (text.charAt(0) != ':') {
            throw file.notARecord(text, "':'");
        }
        ByteBuffer record = file.decode(text.substring(1), UNCOUNTED_BYTES, 0).position(1);
        int offset = record.getChar();
        int type = record.get() & 0xFF;
        ByteBuffer data = record.slice();
        switch (type) {
            case DATA -> store(offset, data);
            case END_OF_FILE -> {
                sized(data, 0);
                file.markEnd();
                setBase(0, false);
            }
            case SEGMENT_ADDRESS -> setBase((long) sized(data, 2).getChar() << 4, true);
            case LINEAR_ADDRESS -> setBase((long) sized(data, 2).getChar() << 16, false);
            case SEGMENT_ENTRY -> file.setEntry(((long) sized(data, 4).getChar() << 4) + data.getChar());
            case LINEAR_ENTRY ->
                file.setEntry(Integer.toUnsignedLong(sized(data, 4).getInt()));
            default ->
                throw file.failure(String.format(
                        Locale.ROOT,
                        "record type %02X is a vendor's extension. Export plain Intel HEX (types 00 to 05) for one"
                                + " target",
                        type));
        }
    }

    private void setBase(long address, boolean segmented) {
        base = address;
        isSegmented = segmented;
    }

    /** Within a segment, offsets wrap at 64 KiB; linear addresses run on. */
    private void store(int offset, ByteBuffer data) {
        int unwrapped =
                isSegmented ? Math.min(data.limit(), (SEGMENT_BYTES - offset) * file.bytesPerAddress()) : data.limit();
        file.store(base + offset, data.slice(0, unwrapped));
        file.store(base, data.slice(unwrapped, data.limit() - unwrapped));
    }

    private ByteBuffer sized(ByteBuffer data, int bytes) {
        if (data.limit() != bytes) {
            throw file.damaged("a record of this type holds " + bytes + " bytes, not " + data.limit());
        }
        return data;
    }
}
