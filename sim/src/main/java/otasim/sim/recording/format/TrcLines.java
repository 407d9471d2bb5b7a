package otasim.sim.recording.format;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import otasim.sim.recording.BitRates;

/**
 * PEAK's TRC, versions 1.0 to 3.0. From 2.0 on, a header names the columns with a letter each; the older layouts are
 * written here in the same letters. N is the number, O the time in milliseconds, T the type, B the bus, I the id, l the
 * length, L the length code and D the data. Other columns are passed over.
 */
final class TrcLines implements Consumer<Line> {
    private static final Map<String, String> COLUMNS_BY_VERSION = Map.of(
            "1.0", "NOILD",
            "1.1", "NOTILD",
            "1.2", "NOBTILD",
            "1.3", "NOBTIRLD",
            "2.0", "NOTIdlD",
            "2.1", "NOTBIdRLD",
            "3.0", "NOTBIdRVSArsLD");
    private static final Pattern VERSION = Pattern.compile(";\\$FILEVERSION\\s*+=\\s*+([\\d.]{0,8})");
    private static final Pattern COLUMNS = Pattern.compile(";\\$COLUMNS\\s*+=\\s*+([A-Za-z, ]*+)");
    private static final Pattern OLDEST_ROW = Pattern.compile("\\d++\\)\\s++\\d++\\s++\\p{XDigit}{4,8}+\\s++\\d.*");

    /** A row of the header's table of connections, such as "1 Body Net@pcan_usb CAN FD Nominal 500 kbit/s, Data 2 Mbit/s". */
    private static final Pattern CONNECTION = Pattern.compile(";\\s*+(?:(\\d{1,3})\\s)?[^@]*+@pcan");

    private static final Pattern RATE = Pattern.compile("(?i)\\b(\\d{1,4}(?:[.,]\\d{1,3})?) ?([km])bit/s");
    private static final String ONLY_BUS = "1";
    private static final long STATUS_ID = 0xFFFF_FFFFL;
    private static final int MAX_STANDARD_ID_DIGITS = 4;

    private final Reading reading;
    private String columns = "NOILD";

    TrcLines(Reading reading) {
        this.reading = reading;
    }

    static boolean recognizes(List<String> opening, List<String> lines) {
        for (String line : opening) {
            Matcher version = VERSION.matcher(line);
            if (version.lookingAt()) {
                columnsOf(version.group(1));
                return true;
            }
        }
        return opening.stream()
                        .anyMatch(line -> line.startsWith(";##")
                                || OLDEST_ROW.matcher(line).matches())
                && lines.stream().anyMatch(OLDEST_ROW.asMatchPredicate());
    }

    private static String columnsOf(String version) {
        String columns = COLUMNS_BY_VERSION.get(version);
        if (columns == null) {
            throw new UnreadableRecord(
                    "TRC version '" + version + "' is not known. Save the trace as version 1.0 to 3.0");
        }
        return columns;
    }

    @Override
    public void accept(Line line) {
        if (line.startsWith(0, ";")) {
            readHeader(line.text().substring(line.start(0)));
            return;
        }
        long nanos = line.nanos(column('O'), Line.MILLISECONDS);
        String type = columns.contains("T") ? line.text(column('T')).toUpperCase(Locale.ROOT) : "DT";
        switch (type) {
            case "DT", "RX", "TX" -> readFrame(line, nanos, false, false);
            case "FD", "FE" -> readFrame(line, nanos, true, false);
            case "FB", "BI" -> readFrame(line, nanos, true, true);
            case "ER", "ERROR" -> reading.errorFrame(bus(line), nanos);
            case "XL" -> reading.foreign("CAN XL frames");
            case "RR", "ST", "EC", "EV", "WARNG", "PE", "OF", "EN" -> reading.irrelevant();
            default -> throw new UnreadableRecord("its type is not known");
        }
    }

    private void readHeader(String comment) {
        Matcher version = VERSION.matcher(comment);
        Matcher named = COLUMNS.matcher(comment);
        Matcher connection = CONNECTION.matcher(comment);
        if (version.lookingAt()) {
            columns = columnsOf(version.group(1));
        } else if (named.lookingAt()) {
            columns = named.group(1).replaceAll("[, ]", "");
        } else if (connection.lookingAt()) {
            List<Integer> rates = RATE.matcher(comment)
                    .results()
                    .map(rate ->
                            (int) Math.round(Double.parseDouble(rate.group(1).replace(',', '.'))
                                    * (rate.group(2).equalsIgnoreCase("k") ? 1e3 : 1e6)))
                    .toList();
            if (!rates.isEmpty() && Collections.min(rates) > 0) {
                reading.statedRates(
                        Objects.requireNonNullElse(connection.group(1), ONLY_BUS),
                        new BitRates(rates.get(0), Collections.max(rates)));
            }
        }
    }

    private int column(char letter) {
        int index = columns.indexOf(letter);
        if (index < 0) {
            throw new UnreadableRecord("the header's $COLUMNS lacks the column " + letter);
        }
        return index;
    }

    private String bus(Line line) {
        return columns.contains("B") ? Long.toString(line.number(column('B'), 10, "bus")) : ONLY_BUS;
    }

    private void readFrame(Line line, long nanos, boolean fd, boolean rateSwitch) {
        long id = line.number(column('I'), 16, "id");
        int dataField = column('D');
        if (id == STATUS_ID || line.is(dataField, "RTR")) {
            reading.irrelevant();
        } else if (line.is(dataField, "ERROR")) {
            reading.errorFrame(bus(line), nanos);
        } else {
            long length = columns.contains("l")
                    ? line.number(column('l'), 10, "length")
                    : Frames.bytesOf(line.number(column('L'), 10, "length code"), fd);
            boolean extended = line.width(column('I')) > MAX_STANDARD_ID_DIGITS;
            reading.frame(
                    bus(line), nanos, Frames.of(id, extended, fd, rateSwitch, line.allBytes(dataField, length, 16)));
        }
    }
}
