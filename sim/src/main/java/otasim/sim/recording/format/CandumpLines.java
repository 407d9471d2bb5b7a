package otasim.sim.recording.format;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The output of can-utils' candump.
 *
 * <pre>
 * (1700000000.123456) can0 7E0#021003                      the log; 7E0##1... is CAN FD, with its flags
 * (1700000000.123456)  can0  7E0   [3]  02 10 03           the screen, with -ta
 * (000.000250)  can0  TX B -  7E0  [03]  02 10 03          with -tz or -td, and -x; two digits mean CAN FD
 * (2024-01-31 12:00:00.123456)  can0  7E0   [3]  02 10 03  with -tA
 * </pre>
 */
final class CandumpLines implements Consumer<Line> {
    private static final String FRAME =
            "\\S++\\s++(?:[RT]X \\S \\S\\s++)?\\p{XDigit}{3,8}+(?:#|\\s++[\\[{]\\p{XDigit}++[]}])";
    private static final Pattern TIMED = Pattern.compile("\\([-\\d :]++[.,]\\d++\\)\\s++" + FRAME);
    private static final Pattern UNTIMED = Pattern.compile("[a-z]\\w*?can\\d++\\s|can\\d++\\s");
    private static final Pattern ANY_FRAME = Pattern.compile(FRAME);
    private static final Pattern FROM_ZERO = Pattern.compile("\\((\\d{3}\\.\\d++)\\)\\s.*[\\[{].*");
    private static final int MAX_CHANNEL_CHARS = 64;
    private static final int RATE_SWITCH_FLAG = 1;
    private static final int XL_ID_DIGITS = 5;

    private final Reading reading;
    private final boolean deltas;
    private long previousNanos;

    CandumpLines(Reading reading, boolean deltas) {
        this.reading = reading;
        this.deltas = deltas;
    }

    static boolean recognizes(List<String> opening) {
        if (opening.stream().anyMatch(line -> TIMED.matcher(line).lookingAt())) {
            return true;
        }
        if (opening.stream()
                .anyMatch(line -> UNTIMED.matcher(line).lookingAt()
                        && ANY_FRAME.matcher(line).lookingAt())) {
            throw new UnreadableRecord(
                    "this output of candump has no timestamps. Record again with `candump -L` or `candump -ta`");
        }
        return false;
    }

    /** The times of -td look like those of -tz, but they keep falling. */
    static boolean hasDeltas(List<String> lines) {
        double[] seconds = lines.stream()
                .map(FROM_ZERO::matcher)
                .filter(Matcher::matches)
                .mapToDouble(time -> Double.parseDouble(time.group(1)))
                .toArray();
        long falls = IntStream.range(1, seconds.length)
                .filter(i -> seconds[i] < seconds[i - 1] / 2)
                .count();
        long steps = IntStream.range(1, seconds.length)
                .filter(i -> seconds[i] < seconds[i - 1])
                .count();
        return falls > 1 || 4 * steps > seconds.length;
    }

    @Override
    public void accept(Line line) {
        if (line.startsWith(0, "DROPCOUNT")) {
            reading.overrun();
            return;
        }
        if (!line.startsWith(0, "(")) {
            // With -e, indented lines explain the error frame above them.
            if (line.startsWith(0, "#")
                    || (line.text().startsWith("\t") && !line.text().contains("["))) {
                return;
            }
            throw new UnreadableRecord("it does not start with a time in brackets");
        }
        boolean hasDate = line.text().charAt(line.end(0) - 1) != ')';
        long nanos = hasDate ? dateNanos(line) : line.nanos(line.start(0) + 1, line.end(0) - 1, Line.SECONDS);
        if (deltas) {
            nanos = Math.min(Math.max(0, previousNanos + nanos), Reading.MAX_NANOS + 1);
            previousNanos = nanos;
        }
        int field = hasDate ? 2 : 1;
        if (line.width(field) > MAX_CHANNEL_CHARS) {
            throw new UnreadableRecord("its interface has no usable name");
        }
        int mark = line.text().indexOf('#', line.start(field + 1));
        if (mark >= 0 && mark < line.end(field + 1)) {
            readLogged(line, line.text(field), nanos, field + 1, mark);
        } else {
            readShown(line, line.text(field), nanos, field + 1);
        }
    }

    /** The zone is not known, and does not matter. */
    private static long dateNanos(Line line) {
        int start = line.start(1);
        try {
            long minuteSeconds = LocalDateTime.parse(
                            line.text(0).substring(1) + "T" + line.text().substring(start, start + 5))
                    .toEpochSecond(ZoneOffset.UTC);
            return Math.addExact(
                    Math.multiplyExact(minuteSeconds, Line.SECONDS),
                    line.nanos(start + 6, line.end(1) - 1, Line.SECONDS));
        } catch (DateTimeException | ArithmeticException | IndexOutOfBoundsException e) {
            throw new UnreadableRecord("its time is neither seconds nor a date");
        }
    }

    private void readLogged(Line line, String channel, long nanos, int field, int mark) {
        String text = line.text();
        int idDigits = mark - line.start(field);
        if (idDigits == XL_ID_DIGITS && text.indexOf(':', mark) > 0) {
            reading.foreign("CAN XL frames");
            return;
        }
        long id = id(line, line.start(field), mark);
        // python-can adds the direction.
        if (line.fields() > field + (line.is(field + 1, "R") || line.is(field + 1, "T") ? 2 : 1)) {
            throw new UnreadableRecord("something follows its frame");
        }
        if (text.regionMatches(true, mark + 1, "R", 0, 1)) {
            reading.irrelevant();
            return;
        }
        boolean fd = text.startsWith("#", mark + 1);
        int end = line.end(field);
        int start = fd ? mark + 3 : mark + 1;
        long flags = fd ? line.number(mark + 2, Math.min(start, end), 16, "flag") : 0;
        // A length code above 8 follows the data of a classic frame, as in _F.
        end -= end - start > 2 && text.charAt(end - 2) == '_' ? 2 : 0;
        if ((end - start) % 2 != 0) {
            throw new UnreadableRecord("its data has an odd number of digits");
        }
        byte[] data = new byte[(end - start) / 2];
        for (int i = 0; i < data.length; i++) {
            data[i] = (byte) line.number(start + 2 * i, start + 2 * i + 2, 16, "data");
        }
        emit(channel, nanos, id, idDigits, fd, (flags & RATE_SWITCH_FLAG) != 0, data);
    }

    /** Without -x the screen does not show the rate switch, which nearly all CAN FD buses use. */
    private void readShown(Line line, String channel, long nanos, int first) {
        boolean hasFlags = line.isDirection(first);
        int field = hasFlags ? first + 3 : first;
        long id = id(line, line.start(field), line.end(field));
        int lengthStart = line.start(field + 1) + 1;
        int lengthEnd = line.end(field + 1) - 1;
        boolean isCode = line.startsWith(field + 1, "{");
        if (line.text().charAt(lengthEnd) != (isCode ? '}' : ']') || !(isCode || line.startsWith(field + 1, "["))) {
            throw new UnreadableRecord("it has no length in square brackets");
        }
        long length = line.number(lengthStart, lengthEnd, isCode ? 16 : 10, "length");
        if (line.is(field + 2, "remote")) {
            reading.irrelevant();
            return;
        }
        byte[] data = line.allBytes(field + 2, isCode ? Frames.bytesOf(length, false) : length, 16);
        emit(
                channel,
                nanos,
                id,
                line.width(field),
                lengthEnd - lengthStart == 2,
                !hasFlags || line.is(first + 1, "B"),
                data);
    }

    private static long id(Line line, int from, int to) {
        if (to - from != 3 && to - from != 8) {
            throw new UnreadableRecord("its id has neither 3 nor 8 digits");
        }
        return line.number(from, to, 16, "id");
    }

    private void emit(String channel, long nanos, long id, int idDigits, boolean fd, boolean rateSwitch, byte[] data) {
        if ((id & ~Frames.ID_MASK) == Frames.ERROR_FLAG) {
            reading.errorFrame(channel, nanos);
        } else if (idDigits == 3 && id > Frames.MAX_STANDARD_ID) {
            throw new UnreadableRecord("its id of 3 digits does not fit in 11 bits");
        } else {
            reading.frame(channel, nanos, Frames.of(id, idDigits == 8, fd, rateSwitch, data));
        }
    }
}
