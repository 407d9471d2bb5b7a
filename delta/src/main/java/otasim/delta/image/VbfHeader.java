package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;

/**
 * The text that opens a VBF file. It has C's comments, and a value is a word, a string or a list in braces:
 *
 * <pre>vbf_version = 2.3; header { erase = {{0x8000, 0x1000}}; file_checksum = 0xEA0219DD; }</pre>
 */
final class VbfHeader {
    private static final int MAX_BYTES = 1 << 20;
    private static final String BYTE_ORDER_MARK = "\357\273\277";
    private static final Pattern BLANK_OR_COMMENT = Pattern.compile("\\s++|//[^\r\n]*+|/\\*.*?\\*/", Pattern.DOTALL);
    /** Tools leave part numbers and versions unquoted, whatever characters they have. */
    private static final Pattern TOKEN = Pattern.compile("[{}=;,]|\"[^\"]*+\"|(?:[^\\x00-\\x20{}=;,\"/]|/(?![/*]))++");

    private static final Pattern NUMBER = Pattern.compile("0[xX]0*(\\p{XDigit}{1,8})|0[bB]([01]{1,32})|([0-9]{1,10})");

    private final BinaryFile file;
    private final String text;
    /** The words and strings of each value, without its braces and commas. */
    private final Map<String, List<String>> values = new HashMap<>();

    /** Lists such as {@code erase} may come in several parts, so a repeat is an error only in a key that is read. */
    private final Set<String> contradictedKeys = new HashSet<>();

    private int position;

    private VbfHeader(BinaryFile file, ByteBuffer content) {
        this.file = file;
        text = new String(FormatRecognizer.head(content, MAX_BYTES), StandardCharsets.ISO_8859_1);
        position = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0;
    }

    static VbfHeader read(BinaryFile file, ByteBuffer content) {
        VbfHeader header = new VbfHeader(file, content);
        header.expect("vbf_version");
        header.readValue("vbf_version");
        header.expect("header");
        header.expect("{");
        for (String key = header.next(); !key.equals("}"); key = header.next()) {
            header.readValue(key.toLowerCase(Locale.ROOT));
        }
        return header;
    }

    /** Version 1 has a checksum of one byte in each block, and so another layout. */
    boolean isVersion1() {
        return values.getOrDefault("vbf_version", List.of()).stream().anyMatch(version -> version.matches("\"?1\\b.*"));
    }

    /** Up to and including the closing brace. */
    int bytes() {
        return position;
    }

    OptionalLong number(String key) {
        List<Long> numbers = numbers(key);
        if (values.containsKey(key) && numbers.size() != 1) {
            throw file.damaged("the header's " + key + " is not one number");
        }
        return numbers.stream().mapToLong(Long::longValue).findFirst();
    }

    List<Long> numbers(String key) {
        if (contradictedKeys.contains(key)) {
            throw file.damaged("the header gives " + key + " twice, with different values");
        }
        return values.getOrDefault(key, List.of()).stream()
                .map(word -> parse(key, word))
                .toList();
    }

    private long parse(String key, String word) {
        Matcher number = NUMBER.matcher(word);
        if (!number.matches()) {
            throw file.damaged("the header's " + key + " is not a 32-bit number");
        }
        if (number.group(1) != null) {
            return Long.parseLong(number.group(1), 16);
        }
        return number.group(2) != null ? Long.parseLong(number.group(2), 2) : Long.parseLong(word);
    }

    private void readValue(String key) {
        expect("=");
        List<String> words = new ArrayList<>();
        int depth = 0;
        for (String token = next(); depth > 0 || !token.equals(";"); token = next()) {
            depth += token.equals("{") ? 1 : token.equals("}") ? -1 : 0;
            if (depth < 0 || token.equals("=") || token.equals(";")) {
                throw syntax("a ';' or '}' is missing");
            }
            if (!"{},".contains(token)) {
                words.add(token);
            }
        }
        List<String> earlier = values.put(key, words);
        if (earlier != null && !earlier.equals(words)) {
            contradictedKeys.add(key);
        }
    }

    private void expect(String token) {
        if (!next().equalsIgnoreCase(token)) {
            throw syntax("'" + token + "' is missing");
        }
    }

    private String next() {
        Matcher matcher = BLANK_OR_COMMENT.matcher(text);
        while (matcher.region(position, text.length()).lookingAt()) {
            position = matcher.end();
        }
        if (position == text.length()) {
            throw syntax("the header is truncated, or longer than the limit of " + (MAX_BYTES >> 20) + " MiB");
        }
        if (!matcher.usePattern(TOKEN).region(position, text.length()).lookingAt()) {
            throw syntax("a stray character, or a string or comment that is not closed");
        }
        position = matcher.end();
        return matcher.group();
    }

    private InvalidInputException syntax(String problem) {
        return file.damaged(
                "line " + (text.substring(0, position) + ".").lines().count() + ": " + problem);
    }
}
