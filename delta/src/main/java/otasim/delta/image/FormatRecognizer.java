package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;
import otasim.delta.text.TextDecoding;

/**
 * Tells the formats apart. Any bytes are a valid raw binary, so a damaged file of another format must still be
 * recognised here: otherwise its text would be flashed.
 */
final class FormatRecognizer {
    private static final int EXAMINED_BYTES = 128 << 10;
    static final String ELF_MAGIC = "\177ELF";
    private static final Pattern RECORD = Pattern.compile("(?::|[Ss][0-9])\\p{XDigit}{8,}+");
    private static final Pattern CUT_RECORD = Pattern.compile("(?::|[Ss](?:[0-9]|$))\\p{XDigit}*+");
    private static final Pattern DAMAGED_RECORD = Pattern.compile("(?::|[Ss][0-9]) ?\\p{XDigit}{2}.*");
    /** A key of a VBF header, with nothing but text before it. */
    private static final Pattern VBF_KEY =
            Pattern.compile("(?i)[^\\x00-\\x08\\x0E-\\x1F]*?(?:vbf_version|file_checksum)\\s*+=");

    private static final Pattern ODX_ROOT = Pattern.compile("<(?:\\w{1,32}:)?ODX[\\s>/]");

    private FormatRecognizer() {}

    static ImageFormat recognize(String name, ByteBuffer content) {
        byte[] head = head(content, EXAMINED_BYTES);
        String bytes = new String(head, StandardCharsets.ISO_8859_1);
        Optional<ImageFormat> binary = binaryFormat(bytes, content);
        if (binary.isPresent()) {
            return binary.get();
        }
        ForeignFiles.refuseBinary(name, bytes);
        String text = TextDecoding.decode(head);
        // Blank text is what a failed build step leaves when its output is redirected.
        if (head.length == content.limit() && text.chars().allMatch(c -> c == '\n')) {
            throw new InvalidInputException(name + ": the file is empty. Check the build step that wrote it");
        }
        if (VBF_KEY.matcher(text).lookingAt()) {
            throw new InvalidInputException(name + ": this is a VBF file that was saved as UTF-16 or UTF-32 text, which"
                    + " ruins its binary blocks. Use the original file");
        }
        Optional<ImageFormat> format = textFormat(text);
        if (format.isEmpty()) {
            ForeignFiles.refuseText(name, bytes, text);
        }
        return format.orElse(ImageFormat.RAW);
    }

    static byte[] head(ByteBuffer content, int maxBytes) {
        byte[] head = new byte[Math.min(maxBytes, content.limit())];
        content.get(0, head);
        return head;
    }

    /** {@code bytes} is the start of the file, one character a byte. */
    private static Optional<ImageFormat> binaryFormat(String bytes, ByteBuffer content) {
        if (bytes.startsWith(ELF_MAGIC) || (bytes.length() > 1 && ELF_MAGIC.startsWith(bytes))) {
            return Optional.of(ImageFormat.ELF);
        }
        // The second block tells where the first is damaged.
        if (bytes.startsWith(Uf2Reader.MAGIC) || bytes.startsWith(Uf2Reader.MAGIC, Uf2Reader.BLOCK_BYTES)) {
            return Optional.of(ImageFormat.UF2);
        }
        if (bytes.startsWith(DfuReader.DFUSE_MAGIC)) {
            return Optional.of(ImageFormat.DFUSE);
        }
        if (DfuReader.hasSuffix(content)) {
            return Optional.of(ImageFormat.DFU);
        }
        // Only its entries tell a PDX from another zip archive, which the reader refuses.
        if (bytes.startsWith("PK\3\4")) {
            return Optional.of(ImageFormat.PDX);
        }
        return VBF_KEY.matcher(bytes).lookingAt() ? Optional.of(ImageFormat.VBF) : Optional.empty();
    }

    private static Optional<ImageFormat> textFormat(String text) {
        List<String> lines = text.lines()
                .map(RecordFile::trim)
                .filter(line -> !line.isEmpty())
                .toList();
        if (lines.isEmpty()) {
            return Optional.empty();
        }
        // ODX may hold HEX records, so it comes first.
        if (lines.get(0).startsWith("<") && ODX_ROOT.matcher(text).find()) {
            return Optional.of(ImageFormat.ODX_F);
        }
        if (isTiTxt(text, lines)) {
            return Optional.of(ImageFormat.TI_TXT);
        }
        return tellingLine(text, lines)
                .map(line -> line.startsWith(":") ? ImageFormat.INTEL_HEX : ImageFormat.S_RECORD);
    }

    /** Text up to an address with a line of bytes after it, or a file without one that is empty or damaged. */
    private static boolean isTiTxt(String text, List<String> lines) {
        for (int i = 1; i < lines.size() && isPrintable(lines.get(i - 1)); i++) {
            if (TiTxtReader.ADDRESS.matcher(lines.get(i - 1)).matches()
                    && TiTxtReader.BYTES.matcher(lines.get(i)).matches()) {
                return true;
            }
        }
        if (lines.stream().allMatch(FormatRecognizer::isPrintable)) {
            return lines.get(lines.size() - 1).equalsIgnoreCase("q")
                    && (lines.size() == 1 || isMostly(TiTxtReader.BYTES, text, lines));
        }
        return isMostly(TiTxtReader.BYTES, text, lines);
    }

    /** A line that shows the text to be a file of records, whole or damaged. */
    private static Optional<String> tellingLine(String text, List<String> lines) {
        String first = lines.get(0);
        boolean isText = lines.stream().allMatch(FormatRecognizer::isPrintable);
        if (RECORD.matcher(first).matches()
                || (lines.size() == 1 && CUT_RECORD.matcher(first).matches())
                || (isText && DAMAGED_RECORD.matcher(first).matches())) {
            return Optional.of(first);
        }
        return isText || isMostly(RECORD, text, lines)
                ? lines.stream().filter(RECORD.asMatchPredicate()).findFirst()
                : Optional.empty();
    }

    private static boolean isMostly(Pattern kind, String text, List<String> lines) {
        return 2
                        * lines.stream()
                                .filter(kind.asMatchPredicate())
                                .mapToInt(String::length)
                                .sum()
                > text.length();
    }

    private static boolean isPrintable(String line) {
        return line.chars().allMatch(c -> c >= ' ' || c == '\t');
    }
}
