package otasim.sim.recording.format;

import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import otasim.link.can.CanFrame;

/**
 * SavvyCAN's own CSV, also called GVRET: {@code Time Stamp,ID,Extended,Dir,Bus,LEN,D1,...}, with microseconds and
 * hexadecimal ids and bytes. Older files lack {@code Dir}. It has no mark for CAN FD, so only a longer frame shows that.
 */
final class SavvyCanLines implements Consumer<Line> {
    private static final Pattern HEADER =
            Pattern.compile("(?i)\"?Time Stamp\"? ?([,;\t|])[ \"]*+ID[ \"]*+\\1[ \"]*+Extended");

    private final Reading reading;
    private char separator;
    private int busField;

    SavvyCanLines(Reading reading) {
        this.reading = reading;
    }

    static boolean recognizes(List<String> opening) {
        return opening.stream().anyMatch(line -> HEADER.matcher(line).lookingAt());
    }

    @Override
    public void accept(Line line) {
        if (line.startsWith(0, "Time") || line.startsWith(0, "\"Time")) {
            readHeader(line);
            return;
        }
        // What stands above the header is a title.
        if (separator == 0) {
            return;
        }
        line.cutAt(separator);
        if (line.fields() == 0) {
            return;
        }
        boolean extended = line.is(2, "true") || line.is(2, "wahr") || line.is(2, "1");
        if (!extended && !line.is(2, "false") && !line.is(2, "falsch") && !line.is(2, "0")) {
            throw new UnreadableRecord("its column Extended is neither true nor false");
        }
        // A spreadsheet turns the id 000007E0 into 7, and the time into 1.66E+08.
        if (line.width(1) < 3) {
            throw new UnreadableRecord("its id has lost digits, as happens in a spreadsheet");
        }
        if (!line.isNumber(0, 10) && !line.startsWith(0, "-")) {
            throw new UnreadableRecord("its time is not a whole number of microseconds");
        }
        long nanos = line.nanos(0, Line.MICROSECONDS);
        byte[] data = line.bytes(busField + 2, line.number(busField + 1, 10, "length"), 16);
        boolean fd = data.length > CanFrame.CLASSIC_BYTES;
        reading.frame(
                Long.toString(line.number(busField, 10, "bus")),
                nanos,
                Frames.of(line.number(1, 16, "id"), extended, fd, fd, data));
    }

    private void readHeader(Line line) {
        Matcher header = HEADER.matcher(line.text().substring(line.start(0)));
        if (!header.lookingAt()) {
            throw new UnreadableRecord("it is neither a frame nor the header");
        }
        line.cutAt(header.group(1).charAt(0));
        int bus = line.indexOf("Bus", 0);
        if (bus < 0 || !line.is(bus + 1, "LEN") || !line.is(bus + 2, "D1")) {
            throw new UnreadableRecord("the header lacks the columns Bus, LEN and D1, in that order");
        }
        separator = header.group(1).charAt(0);
        busField = bus;
    }
}
