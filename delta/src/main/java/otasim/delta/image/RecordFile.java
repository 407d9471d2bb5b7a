package otasim.delta.image;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;

/** What Intel HEX, S-record and TI-TXT files share: one record of hex digits a line, and an end record. */
final class RecordFile {
    private static final int MAX_LINE_CHARS = 4_096;
    private static final long ADDRESS_SPACE_BYTES = 1L << 32;
    private static final String FIX = ". Export or copy the file again";
    /** A colon with one wrong bit is a semicolon, so what looks like a record is never taken for a comment. */
    private static final Pattern COMMENT = Pattern.compile("(?:;|#|//)(?![0-9]?\\p{XDigit}{8,}+$).*", Pattern.DOTALL);

    private final String name;
    private final ImageFormat format;
    private final TextLines lines;
    private final SparseMemory memory = new SparseMemory(this::failure);
    private final WordAddressing spacing = new WordAddressing();
    private OptionalLong entry = OptionalLong.empty();
    private int endRecordLine;

    RecordFile(String name, ImageFormat format, ByteBuffer content) {
        this.name = name;
        this.format = format;
        lines = new TextLines(content, MAX_LINE_CHARS);
    }

    /** Drops blanks, byte-order marks and DOS end-of-file bytes from both ends. */
    static String trim(String line) {
        int start = 0;
        int end = line.length();
        while (start < end && isBlank(line.charAt(start))) {
            start++;
        }
        while (start < end && isBlank(line.charAt(end - 1))) {
            end--;
        }
        return line.substring(start, end);
    }

    void forEachRecord(Consumer<String> reader) {
        for (String line = lines.next(); line != null; line = lines.next()) {
            String text = trim(line);
            boolean isPadding = hasEnded() && text.chars().allMatch(c -> c == 0);
            if (line.length() > MAX_LINE_CHARS && !isPadding) {
                throw damaged("the line is longer than the limit of " + MAX_LINE_CHARS + " characters");
            }
            if (!text.isEmpty() && !isPadding && !COMMENT.matcher(text).matches()) {
                reader.accept(text);
            }
        }
    }

    /**
     * Decodes and checks the digits of a record, whose first byte is a length and whose last is a checksum.
     *
     * @param uncountedBytes how many bytes the record has beyond what its length says
     * @param sum what all its bytes add up to
     */
    ByteBuffer decode(String digits, int uncountedBytes, int sum) {
        for (int i = 0; i < digits.length(); i++) {
            if (!HexFormat.isHexDigit(digits.charAt(i))) {
                throw damaged(describe(digits.charAt(i)) + " is not a hex digit");
            }
        }
        int expectedDigits = 2 * (uncountedBytes + (digits.length() < 2 ? 0 : HexFormat.fromHexDigits(digits, 0, 2)));
        if (digits.length() != expectedDigits) {
            throw damaged("the record is " + (digits.length() < expectedDigits ? "truncated" : "too long") + ": it has "
                    + digits.length() + " hex digits, and its length field calls for " + expectedDigits);
        }
        byte[] bytes = HexFormat.of().parseHex(digits);
        int checksum = sum;
        for (int i = 0; i < bytes.length - 1; i++) {
            checksum -= bytes[i];
        }
        if ((byte) checksum != bytes[bytes.length - 1]) {
            throw damaged(String.format(
                    Locale.ROOT,
                    "bad checksum: the record ends in %02X, but its bytes call for %02X",
                    bytes[bytes.length - 1],
                    (byte) checksum));
        }
        return ByteBuffer.wrap(bytes, 0, bytes.length - 1);
    }

    int bytesPerAddress() {
        return format == ImageFormat.WORD_INTEL_HEX || format == ImageFormat.WORD_S_RECORD ? 2 : 1;
    }

    /** What the records stored so far say about the unit of their addresses. */
    WordAddressing spacing() {
        return spacing;
    }

    /** Returns whether the record said anything new. */
    boolean store(long recordAddress, ByteBuffer data) {
        spacing.observe(recordAddress, data.limit());
        long address = recordAddress * bytesPerAddress();
        if (address + data.limit() > ADDRESS_SPACE_BYTES) {
            throw damaged("the record at " + AddressRange.format(address) + " runs past the last 32-bit address");
        }
        boolean isNew = memory.write(address, data);
        if (isNew && hasEnded()) {
            // Some tools stop at the end record and others read on, so the file means two different images.
            throw failure("data follows the end record on line " + endRecordLine
                    + ". If two files were joined, delete that line; if not, delete what follows it");
        }
        return isNew;
    }

    void setEntry(long address) {
        entry = OptionalLong.of(address * bytesPerAddress());
    }

    void markEnd() {
        endRecordLine = hasEnded() ? endRecordLine : lines.number();
    }

    boolean hasEnded() {
        return endRecordLine > 0;
    }

    FirmwareImage toImage() {
        return new FirmwareImage(name, format, memory.segments(), entry, Optional.empty());
    }

    InvalidInputException notARecord(String text, String marker) {
        return damaged("the line starts with " + describe(text.charAt(0)) + ", but " + format.label()
                + " lines start with " + marker);
    }

    InvalidInputException damaged(String problem) {
        return failure(problem + FIX);
    }

    InvalidInputException failure(String message) {
        return new InvalidInputException(name + ": line " + lines.number() + ": " + message);
    }

    private static String describe(char character) {
        return character >= ' ' && character <= '~'
                ? "'" + character + "'"
                : String.format(Locale.ROOT, "the character U+%04X", (int) character);
    }

    private static boolean isBlank(char character) {
        return " \t\f\u00A0\uFEFF\u001A".indexOf(character) >= 0;
    }
}
