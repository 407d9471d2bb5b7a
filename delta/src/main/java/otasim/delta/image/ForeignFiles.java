package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import otasim.delta.InvalidInputException;
import otasim.delta.text.TextDecoding;

/**
 * Refuses, by name, the files that users mistake for an image. Firmware may start with any bytes, so each signature
 * fixes at least 27 bits, and constants that firmware likes, such as 0xFEEDFACE, never count alone.
 */
final class ForeignFiles {
    static final String UNPACK = "Unpack it, and give the firmware inside";

    private static final String GIVE = "Give the firmware itself";
    private static final String ASK = "Ask for the image as Intel HEX or S-record";
    private static final String CONVERT = "Convert it to Intel HEX, with srec_cat for example";
    private static final String VERSION = "[\\x00-\\x1F]";
    private static final String MACH_O_CPU = "[\\x07\\x0C\\x12]";
    private static final Pattern WIDE_MARK = Pattern.compile("\\xFF\\xFE|(?:\\x00\\x00)?\\xFE\\xFF");
    /** Shorter binaries are printable by chance too often. */
    private static final int MIN_TEXT_CHARS = 16;
    /** Neighbours in a calibration map are seldom further apart than this. Those in a text mostly are. */
    private static final int MAX_MAP_STEP = 6;

    private record Kind(Pattern opening, String what, String advice) {
        Kind(String opening, String what, String advice) {
            this(Pattern.compile(opening, Pattern.DOTALL), what, advice);
        }
    }

    private static final List<Kind> BINARIES = List.of(
            new Kind("OTD" + VERSION, "an otasim patch", GIVE + ", or use `otasim apply`"),
            new Kind("OTC" + VERSION, "a columnar file", "Restore it with `otasim columnar unpack`"),
            new Kind("OTPK" + VERSION, "an otasim package", GIVE + ", or use `otasim push`"),
            new Kind("OTASIMEC|OTGS" + VERSION, "an otasim state file", GIVE),
            new Kind("[^\\x00]{0,256}\\x00MASK NUMBER>", "a Ford flash container (PHF)", ASK),
            new Kind("CFF-TRANSLATOR-VERSION", "a Mercedes-Benz flash container (CFF)", ASK),
            new Kind("SGML Object File", "a Volkswagen flash container (SGO)", ASK),
            new Kind("BSDIFF4|ENDSLEY/BSDIFF|\\xD6\\xC3\\xC4\\x00", "a bsdiff or VCDIFF patch", GIVE),
            new Kind("PK\\x05\\x06|PK\\x07\\x08", "a zip archive", UNPACK),
            new Kind("\\x1F\\x8B\\x08[\\x00-\\x1F].{4}[\\x00\\x02\\x04]", "a gzip archive", UNPACK),
            new Kind("\\xFD7zXZ\\x00", "an xz archive", UNPACK),
            new Kind("7z\\xBC\\xAF\\x27\\x1C", "a 7z archive", UNPACK),
            new Kind("BZh[1-9]1AY&SY", "a bzip2 archive", UNPACK),
            new Kind("\\x28\\xB5\\x2F\\xFD", "a Zstandard archive", UNPACK),
            new Kind("\\x04\\x22\\x4D\\x18", "an LZ4 archive", UNPACK),
            new Kind("LZIP\\x01|\\x5D\\x00\\x00.[\\x00-\\x04]\\xFF{8}\\x00", "an LZMA archive", UNPACK),
            new Kind("Rar!\\x1A\\x07", "a RAR archive", UNPACK),
            new Kind("MSCF\\x00{4}", "a cabinet archive", UNPACK),
            new Kind(".{257}ustar[\\x00 ]", "a tar archive", UNPACK),
            new Kind("07070[127]\\p{XDigit}{64}", "a cpio archive", UNPACK),
            new Kind("!<arch>\n", "an ar archive, such as a static library", GIVE),
            new Kind("%PDF-[12]", "a PDF document", GIVE),
            new Kind("\\xD0\\xCF\\x11\\xE0\\xA1\\xB1\\x1A\\xE1", "an Office document or Windows installer", GIVE),
            new Kind("SQLite format 3", "an SQLite database", GIVE),
            new Kind(
                    "[\\xCE\\xCF]\\xFA\\xED\\xFE" + MACH_O_CPU + "\\x00\\x00[\\x00\\x01]"
                            + "|(?:\\xFE\\xED\\xFA[\\xCE\\xCF]|\\xCA\\xFE\\xBA\\xBE\\x00{3}[\\x01-\\x04])"
                            + "[\\x00\\x01]\\x00\\x00" + MACH_O_CPU,
                    "a macOS program (Mach-O)",
                    GIVE),
            new Kind("\\x89PNG\r\n", "a PNG picture", GIVE),
            new Kind("\\xFF\\xD8\\xFF[\\xE0\\xE1]..(?:JFIF|Exif)", "a JPEG picture", GIVE),
            new Kind("GIF8[79]a", "a GIF picture", GIVE),
            new Kind("BM.{4}\\x00{4}..\\x00\\x00[\\x28\\x6C\\x7C]\\x00{3}", "a BMP picture", GIVE),
            new Kind("II\\*\\x00\\x08\\x00{3}|MM\\x00\\*\\x00{3}\\x08", "a TIFF picture", GIVE),
            new Kind("RIFF.{4}(?:WEBP|WAVE|AVI )|\\x00{3}.ftyp", "a picture, sound or video file", GIVE),
            new Kind("LOGG.\\x00{3}", "a CAN log (BLF)", GIVE),
            new Kind("(?:MDF {5}|UnFinMF )[2-4]\\.", "a measurement file (MDF)", GIVE),
            new Kind(
                    "(?:\\xD4\\xC3|\\x4D\\x3C)\\xB2\\xA1\\x02\\x00|\\xA1\\xB2(?:\\xC3\\xD4|\\x3C\\x4D)\\x00\\x02"
                            + "|\n\r\r\n.{4}(?:\\x4D\\x3C\\x2B\\x1A|\\x1A\\x2B\\x3C\\x4D)",
                    "a packet capture (pcap)", GIVE));

    /** The last one fits any text. */
    private static final List<Kind> TEXTS = List.of(
            new Kind("version https://git-lfs", "a Git LFS pointer", "Fetch the firmware with `git lfs pull`"),
            new Kind("(?i)<!doctype html|<html", "a web page (HTML)", "Download the firmware itself"),
            new Kind("<[?!\\w]", "an XML document that is not ODX", GIVE),
            new Kind("\\{\\s*+[\"}]|\\[\\s*+[\"{\\[]", "a JSON document", GIVE),
            new Kind("[/%]\\p{XDigit}{8}", "Tektronix hex", CONVERT),
            new Kind("(?:/[/*].{0,4096}?)?@\\p{XDigit}++\\s", "Verilog hex", CONVERT),
            new Kind(
                    "\\(\\d++\\.\\d++\\) \\S++ \\p{XDigit}++#|v?can\\d++ ++\\p{XDigit}++ ++\\[",
                    "a CAN log (candump)",
                    GIVE),
            new Kind("date [^\n]*+\nbase ", "a CAN log (ASC)", GIVE),
            new Kind(";\\$FILEVERSION|;#{8}", "a CAN log (TRC)", GIVE),
            new Kind("VERSION \"", "a CAN database (DBC)", GIVE),
            new Kind("-----BEGIN ", "a key or certificate (PEM)", GIVE),
            new Kind("", "plain text", GIVE));

    private ForeignFiles() {}

    /** {@code bytes} is the start of the file, one character a byte. */
    static void refuseBinary(String name, String bytes) {
        refuseAny(BINARIES, name, bytes);
        if (isWindowsProgram(bytes)) {
            throw refusal(name, "a Windows program (PE)", GIVE);
        }
    }

    /** {@code bytes} is the start of the file, and {@code decoded} is the same, decoded as if it were text. */
    static void refuseText(String name, String bytes, String decoded) {
        if (isText(decoded) && !isWideTable(bytes) && !isByteMap(decoded)) {
            refuseAny(TEXTS, name, decoded.stripLeading());
        }
    }

    static InvalidInputException refusal(String name, String what, String advice) {
        return new InvalidInputException(name + ": this is not a firmware image that otasim reads but " + what + ". "
                + advice + "; or add --raw to take the bytes as they are");
    }

    private static void refuseAny(List<Kind> kinds, String name, String opening) {
        for (Kind kind : kinds) {
            if (kind.opening().matcher(opening).lookingAt()) {
                throw refusal(name, kind.what(), kind.advice());
            }
        }
    }

    /** "MZ" alone proves nothing: the field at 0x3C must lead to the PE header. */
    private static boolean isWindowsProgram(String bytes) {
        if (!bytes.startsWith("MZ") || bytes.length() < 0x40) {
            return false;
        }
        ByteBuffer field = StandardCharsets.ISO_8859_1.encode(bytes.substring(0x3C, 0x40));
        return bytes.startsWith("PE\0\0", field.order(ByteOrder.LITTLE_ENDIAN).getInt());
    }

    /** Machine code has far over 1 % of control characters. Fill patterns may have none, but have no variety. */
    private static boolean isText(String text) {
        long controls =
                text.chars().filter(c -> c < ' ' && "\t\n\f\033".indexOf(c) < 0).count();
        if (controls > text.length() / 100 || text.chars().distinct().limit(3).count() < 3) {
            return false;
        }
        long asciiChars = text.chars().filter(c -> c < 0x7F).count();
        long lineEnds = text.chars().filter(c -> c == '\n').count();

        boolean isOtherScript = lineEnds > 1 && text.indexOf('\uFFFD') < 0;
        return (lineEnds > 0 || text.length() >= MIN_TEXT_CHARS)
                && (asciiChars >= 0.9 * text.length() || isOtherScript);
    }

    /** A table of small 16-bit or 32-bit numbers decodes as UTF-16 or UTF-32. Editors and shells mark such text. */
    private static boolean isWideTable(String bytes) {
        Charset charset = TextDecoding.charsetOf(bytes.getBytes(StandardCharsets.ISO_8859_1));
        return !charset.equals(StandardCharsets.UTF_8)
                && !WIDE_MARK.matcher(bytes).lookingAt();
    }

    /** A map of bytes may have only printable values, but it has no lines, and it changes in small steps. */
    private static boolean isByteMap(String text) {
        int[] steps = IntStream.range(1, text.length())
                .map(i -> Math.abs(text.charAt(i) - text.charAt(i - 1)))
                .filter(step -> step > 0)
                .toArray();
        long smallSteps =
                IntStream.of(steps).filter(step -> step <= MAX_MAP_STEP).count();
        return text.indexOf('\n') < 0 && smallSteps >= 0.75 * steps.length;
    }
}
