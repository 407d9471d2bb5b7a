package otasim.sim.recording.format;

import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import otasim.link.can.CanFrame;

/**
 * Vector's ASC. The date is not read, so its language does not matter: times count from the start of the measurement.
 *
 * <pre>
 * base hex  timestamps absolute
 * 1.250000 1  18DA10F1x  Tx  d 3 02 10 03  Length = 180000 BitCount = 94 ID = 416944369x
 * 1.250400 CANFD 1 Rx 7E8 [name] BRS ESI code length data... duration bits flags CRC timing timing...
 * </pre>
 */
final class AscLines implements Consumer<Line> {
    private static final Pattern BASE = Pattern.compile("(?i)base\\s++(?:hex|dec)\\b");
    private static final Pattern DATE = Pattern.compile("(?i)date\\s.*\\d:\\d\\d?:\\d");
    private static final List<String> HEADER_WORDS = List.of("date", "internal", "no", "begin", "end");
    private static final List<String> OTHER_EVENTS =
            List.of("Statistic", "J1939TP", "OverloadFrame", "TxError", "RxError");

    private final Reading reading;
    private int radix = 16;
    private boolean relative;
    private long nanos;

    AscLines(Reading reading) {
        this.reading = reading;
    }

    static boolean recognizes(List<String> opening) {
        return opening.stream().anyMatch(line -> BASE.matcher(line).lookingAt())
                || (opening.stream().anyMatch(line -> DATE.matcher(line).lookingAt())
                        && opening.stream().anyMatch(line -> line.contains(" Rx ") || line.contains(" Tx ")));
    }

    @Override
    public void accept(Line line) {
        char first = line.text().charAt(line.start(0));
        if (first != '-' && (first < '0' || first > '9')) {
            readHeader(line);
            return;
        }
        // A relative time counts from the line before, whatever that holds.
        nanos = Math.max(
                -Reading.MAX_NANOS - 1,
                Math.min(Reading.MAX_NANOS + 1, line.nanos(0, Line.SECONDS) + (relative ? nanos : 0)));
        if (line.isNumber(1, 10)) {
            readClassic(line);
        } else if (line.is(1, "CANFD")) {
            readFd(line);
        } else if (line.is(1, "ETH") || line.is(1, "CANXL")) {
            reading.foreign(line.is(1, "ETH") ? "Ethernet frames" : "CAN XL frames");
        } else if (line.fields() < 3 || (line.isDirection(3) && line.is(4, "d"))) {
            throw new UnreadableRecord("it has no channel, or nothing after it");
        } else {
            reading.irrelevant();
        }
    }

    private void readHeader(Line line) {
        if (line.is(0, "base") && (line.is(1, "hex") || line.is(1, "dec"))) {
            radix = line.is(1, "hex") ? 16 : 10;
            relative = line.indexOf("relative", 2) >= 0;
        } else if (!line.startsWith(0, "//") && HEADER_WORDS.stream().noneMatch(word -> line.is(0, word))) {
            throw new UnreadableRecord("it does not start with a time");
        }
    }

    private void readClassic(Line line) {
        String channel = Long.toString(line.number(1, 10, "channel"));
        if (line.isDirection(3) && line.is(4, "d")) {
            byte[] data = line.allBytes(6, Frames.bytesOf(line.number(5, radix, "length"), false), radix);
            reading.frame(channel, nanos, frame(line, 2, false, false, data));
            int duration = reading.knowsRates(channel) ? -1 : line.indexOf("Length", 6);
            if (duration >= 0 && line.isNumber(duration + 2, 10) && line.isNumber(duration + 5, 10)) {
                VectorRates.ofFrame(
                                line.number(duration + 2, 10, "duration"), line.number(duration + 5, 10, "bit count"))
                        .ifPresent(rates -> reading.statedRates(channel, rates));
            }
        } else if (line.is(2, "ErrorFrame")) {
            reading.errorFrame(channel, nanos);
        } else if (line.is(3, "TxRq")
                || (line.isDirection(3) && line.is(4, "r"))
                || OTHER_EVENTS.stream().anyMatch(event -> line.startsWith(2, event))) {
            reading.irrelevant();
        } else {
            throw new UnreadableRecord("it is neither a frame nor a known event");
        }
    }

    private void readFd(Line line) {
        String channel = Long.toString(line.number(2, 10, "channel"));
        if (line.is(4, "ErrorFrame")) {
            reading.errorFrame(channel, nanos);
            return;
        }
        if (!line.isDirection(3)) {
            if (!line.is(3, "TxRq") && !line.startsWith(3, "Status") && !line.startsWith(3, "Statistic")) {
                throw new UnreadableRecord("it has no direction");
            }
            reading.irrelevant();
            return;
        }
        int rateSwitch = line.is(5, "0") || line.is(5, "1") ? 5 : 6;
        // Writers disagree on the base of the length code, but not on that of the length.
        long length = line.number(rateSwitch + 3, 10, "length");
        byte[] data = line.bytes(rateSwitch + 4, length, radix);
        int trailer = rateSwitch + 4 + data.length;
        // Some writers leave the flags at 0, even for 64 bytes.
        long flags = line.isNumber(trailer + 2, 16) ? line.number(trailer + 2, 16, "flag") : VectorRates.FD_FLAG;
        boolean switches = line.is(rateSwitch, "1");
        boolean fd = (flags & VectorRates.FD_FLAG) != 0 || switches || length > CanFrame.CLASSIC_BYTES;
        boolean codeIsZero = line.number(rateSwitch + 2, 16, "length code") == 0;
        if (length == 0 && (!codeIsZero || (flags & VectorRates.REMOTE_FLAG) != 0)) {
            reading.irrelevant();
            return;
        }
        reading.frame(channel, nanos, frame(line, 4, fd, switches, data));
        if (line.isNumber(trailer + 4, 16) && line.isNumber(trailer + 5, 16)) {
            VectorRates.ofTimings(line.number(trailer + 4, 16, "timing"), line.number(trailer + 5, 16, "timing"))
                    .ifPresent(rates -> reading.statedRates(channel, rates));
        }
    }

    /** A name from a database may stand in place of the id. The id then follows in decimal, after "ID =". */
    private CanFrame frame(Line line, int field, boolean fd, boolean rateSwitch, byte[] data) {
        boolean extended = endsInX(line, field);
        long id = line.numberOrNegative(line.start(field), line.end(field) - (extended ? 1 : 0), radix);
        int label = id < 0 || (!extended && id > Frames.MAX_STANDARD_ID) ? line.indexOf("ID", field + 1) : -1;
        if (label >= 0) {
            extended = endsInX(line, label + 2);
            id = line.number(line.start(label + 2), line.end(label + 2) - (extended ? 1 : 0), 10, "id");
        } else if (id < 0) {
            throw new UnreadableRecord("it has a name or something else in place of a numeric id");
        }
        return Frames.of(id, extended, fd, rateSwitch, data);
    }

    private static boolean endsInX(Line line, int field) {
        return Character.toLowerCase(line.text().charAt(line.end(field) - 1)) == 'x';
    }
}
