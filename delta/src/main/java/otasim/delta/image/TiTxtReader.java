package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Reads TI-TXT: sections of an {@code @ADDRESS} line and lines of hex bytes, and then {@code q}. */
final class TiTxtReader {
    static final Pattern ADDRESS = Pattern.compile("@\\p{XDigit}{1,8}");
    static final Pattern BYTES = Pattern.compile("\\p{XDigit}{2}(?:\\h++\\p{XDigit}{2})*+");

    private static final Pattern BLANKS = Pattern.compile("\\h+");

    private final RecordFile file;
    private long address = -1;
    private int firstLineBytes;
    private int lastLineBytes;

    private TiTxtReader(RecordFile file) {
        this.file = file;
    }

    static FirmwareImage read(RecordFile file) {
        file.forEachRecord(new TiTxtReader(file)::readLine);
        if (!file.hasEnded()) {
            throw file.failure(
                    "the last line, q, is missing: this is a truncated TI-TXT file, or Verilog hex. Export"
                            + " it again as TI-TXT or Intel HEX; if you know it to be whole and to count bytes, add the line q");
        }
        return file.toImage();
    }

    private void readLine(String text) {
        if (text.equalsIgnoreCase("q")) {
            file.markEnd();
        } else if (ADDRESS.matcher(text).matches()) {
            address = HexFormat.fromHexDigitsToLong(text, 1, text.length());
            firstLineBytes = 0;
        } else if (!BYTES.matcher(text).matches()) {
            throw file.damaged("a TI-TXT line is @ADDRESS, bytes of two hex digits each, or q, and this is none");
        } else if (address < 0) {
            throw file.damaged("bytes come before the first @ADDRESS line");
        } else {
            store(HexFormat.of().parseHex(BLANKS.matcher(text).replaceAll("")));
        }
    }

    /** There is no checksum, so only a line's length shows a lost or doubled byte, which would shift all that follow. */
    private void store(byte[] bytes) {
        if (firstLineBytes == 0) {
            firstLineBytes = bytes.length;
        } else if (lastLineBytes != firstLineBytes || bytes.length > firstLineBytes) {
            throw file.failure(
                    "this line has " + bytes.length + " bytes and the one before it " + lastLineBytes
                            + ", but only a section's last line may be shorter than the others. Export or copy the file again; if you know it to be whole, convert it to Intel HEX, with srec_cat for example");
        }
        lastLineBytes = bytes.length;
        file.store(address, ByteBuffer.wrap(bytes));
        address += bytes.length;
    }
}
