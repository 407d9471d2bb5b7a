package otasim.sim.recording.format;

/** One line of a text format, cut into fields. Whatever is asked of a field that it is not throws {@link UnreadableRecord}. */
final class Line {
    static final int MAX_CHARS = 8_192;
    static final long SECONDS = 1_000_000_000;
    static final long MILLISECONDS = 1_000_000;
    static final long MICROSECONDS = 1_000;

    private final int[] starts = new int[MAX_CHARS + 2];
    private final int[] ends = new int[MAX_CHARS + 2];
    private String text = "";
    private boolean terminated;
    private int fields;

    /** Takes a line of up to {@link #MAX_CHARS}, and cuts it at blanks. */
    Line set(String line, boolean hasLineEnd) {
        text = line;
        terminated = hasLineEnd;
        fields = 0;
        for (int i = 0; i < line.length(); i++) {
            if (!isBlank(line.charAt(i))) {
                starts[fields] = i;
                while (i < line.length() && !isBlank(line.charAt(i))) {
                    i++;
                }
                ends[fields++] = i;
            }
        }
        return this;
    }

    /** Cuts it again at a separator. Fields lose their blanks and quotes, and empty ones at the end are dropped. */
    void cutAt(char separator) {
        fields = 0;
        int filled = 0;
        for (int start = 0; start <= text.length(); ) {
            int found = text.indexOf(separator, start);
            int end = found < 0 ? text.length() : found;
            int next = end + 1;
            while (start < end && isWrapping(text.charAt(start))) {
                start++;
            }
            while (start < end && isWrapping(text.charAt(end - 1))) {
                end--;
            }
            starts[fields] = start;
            ends[fields++] = end;
            filled = start < end ? fields : filled;
            start = next;
        }
        fields = filled;
    }

    /** Byte-order marks count, since files get joined; so does DOS's end-of-file mark. */
    private static boolean isBlank(char c) {
        return c <= ' ' ? c == ' ' || c == '\t' || c == '\u001A' : c == '\u00A0' || c == '\uFEFF';
    }

    private static boolean isWrapping(char c) {
        return c == '"' || isBlank(c);
    }

    String text() {
        return text;
    }

    int fields() {
        return fields;
    }

    int start(int field) {
        if (field >= fields) {
            throw new UnreadableRecord("it has too few fields");
        }
        return starts[field];
    }

    int end(int field) {
        return start(field) + width(field);
    }

    /** 0 beyond the last field. */
    int width(int field) {
        return field < fields ? ends[field] - starts[field] : 0;
    }

    String text(int field) {
        return text.substring(start(field), end(field));
    }

    boolean is(int field, String word) {
        return width(field) == word.length() && startsWith(field, word);
    }

    boolean startsWith(int field, String prefix) {
        return field < fields && text.regionMatches(true, starts[field], prefix, 0, prefix.length());
    }

    boolean isDirection(int field) {
        return is(field, "Rx") || is(field, "Tx");
    }

    /** The first field from {@code from} on that is this word, or -1. */
    int indexOf(String word, int from) {
        for (int field = from; field < fields; field++) {
            if (is(field, word)) {
                return field;
            }
        }
        return -1;
    }

    boolean isNumber(int field, int radix) {
        return field < fields && numberOrNegative(starts[field], ends[field], radix) >= 0;
    }

    long number(int field, int radix, String what) {
        return number(start(field), end(field), radix, what);
    }

    /** The number between two places of the text. */
    long number(int from, int to, int radix, String what) {
        long value = numberOrNegative(from, to, radix);
        if (value < 0) {
            throw new UnreadableRecord(
                    "its " + what + " is not a " + (radix == 16 ? "hexadecimal" : "decimal") + " number");
        }
        return value;
    }

    long numberOrNegative(int from, int to, int radix) {
        long value = from < to ? 0 : -1;
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            int digit = c < 0x80 ? Character.digit(c, radix) : -1;
            if (digit < 0 || value >= Long.MAX_VALUE >> 4) {
                return -1;
            }
            value = value * radix + digit;
        }
        return value;
    }

    long nanos(int field, long unitNanos) {
        return nanos(start(field), end(field), unitNanos);
    }

    /** A time with or without decimals, read exactly. */
    long nanos(int from, int to, long unitNanos) {
        boolean negative = from < to && text.charAt(from) == '-';
        int point = from;
        while (point < to && text.charAt(point) != '.' && text.charAt(point) != ',') {
            point++;
        }
        long whole = number(negative ? from + 1 : from, point, 10, "time");
        if (whole >= Reading.MAX_NANOS / unitNanos) {
            throw new UnreadableRecord("its time is out of range");
        }
        long nanos = whole * unitNanos;
        long digitNanos = unitNanos;
        for (int i = point + 1; i < to; i++) {
            digitNanos /= 10;
            nanos += number(i, i + 1, 10, "time") * digitNanos;
        }
        return negative ? -nanos : nanos;
    }

    /** So many fields of one byte each. */
    byte[] bytes(int firstField, long count, int radix) {
        if (count > fields - firstField) {
            throw new UnreadableRecord("it has fewer data bytes than its length says");
        }
        byte[] data = new byte[(int) count];
        int fullWidth = radix == 16 ? 2 : 3;
        for (int i = 0; i < count; i++) {
            int field = firstField + i;
            long value = number(field, radix, "data");
            boolean mayBeCut = !terminated && ends[field] == text.length() && width(field) < fullWidth;
            if (value > 0xFF || width(field) > fullWidth || mayBeCut) {
                throw new UnreadableRecord("its data is not a row of bytes");
            }
            data[i] = (byte) value;
        }
        return data;
    }

    /** The same, where a further byte would show that the length is wrong. */
    byte[] allBytes(int firstField, long count, int radix) {
        byte[] data = bytes(firstField, count, radix);
        if (isNumber(firstField + data.length, radix)) {
            throw new UnreadableRecord("it has more data bytes than its length says");
        }
        return data;
    }
}
