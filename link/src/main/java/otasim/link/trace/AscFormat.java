package otasim.link.trace;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import otasim.link.bus.BusEvent.Fate;
import otasim.link.bus.BusEvent.FrameSent;
import otasim.link.can.CanFrame;

/** Vector's ASC text format. Times count from the date in its header, which is in UTC. */
record AscFormat(Instant start) implements TraceFormat {
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("EEE MMM dd HH:mm:ss.SSS yyyy", Locale.US)
            .withZone(ZoneOffset.UTC);
    private static final HexFormat SPACED_HEX = HexFormat.of().withPrefix(" ").withUpperCase();

    /** Duration and bit count (not given), the flags for FD and rate switch, the CRC and four bit timings (not given). */
    private static final String FD_TRAILER = " 0 0 3000 0 0 0 0 0";

    private static final String FD_TRAILER_WITHOUT_RATE_SWITCH = " 0 0 1000 0 0 0 0 0";

    @Override
    public byte[] header() {
        String date = DATE.format(start);
        return line("date " + date + "\nbase hex  timestamps absolute\nno internal events logged\nBegin Triggerblock "
                + date);
    }

    @Override
    public byte[] record(FrameSent sent, int busIndex) {
        String time = TraceFormat.seconds(sent.endNanos() / 1_000_000_000, sent.endNanos() % 1_000_000_000);
        int channel = busIndex + 1;
        return line("   " + time + " "
                + (sent.fate() == Fate.ERRORED ? channel + "  ErrorFrame" : row(sent.frame(), channel)));
    }

    private static String row(CanFrame frame, int channel) {
        String id = frame.idHex() + (frame.extended() ? "x" : "");
        String data = frame.data().length + SPACED_HEX.formatHex(frame.data());
        // asc2log finds an FD frame's data by a length that is two columns wide.
        String gap = frame.data().length < 10 ? "  " : " ";
        return frame.fd()
                ? "CANFD " + channel + " Rx " + id + (frame.rateSwitch() ? " 1 0 " : " 0 0 ")
                        + Integer.toHexString(frame.lengthCode()) + gap + data
                        + (frame.rateSwitch() ? FD_TRAILER : FD_TRAILER_WITHOUT_RATE_SWITCH)
                : channel + "  " + id + " Rx d " + data;
    }

    @Override
    public byte[] footer() {
        return line("End TriggerBlock");
    }

    private static byte[] line(String text) {
        return (text + "\n").getBytes(StandardCharsets.US_ASCII);
    }
}
