package otasim.link.slcan;

import java.util.HexFormat;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import otasim.link.can.CanFrame;
import otasim.link.wire.Wire;

/** Plays a CAN adapter to one client. It takes any bit rate and filter, since the link profile decides the timing. */
final class AdapterSession extends SlcanSession {
    private enum Mode {
        /** No open or close was heard yet. A client that outlived this process's restart believes the channel open, so it is. */
        INITIAL,
        CLOSED,
        OPEN,
        LISTENING,
        /** The client is no CAN program, and nothing more that it says counts. */
        REJECTED
    }

    private static final Pattern SETTING =
            Pattern.compile("|S\\d|Y\\d|s\\p{XDigit}{4,6}|[Mm]\\p{XDigit}{8}|[AMQWX][012]?|U\\d");
    private static final Pattern REMOTE_FRAME = Pattern.compile("r[0-7]\\p{XDigit}{2}[0-8]|R[01]\\p{XDigit}{7}[0-8]");
    private static final Pattern HTTP_REQUEST = Pattern.compile("(GET|POST|PUT|HEAD|OPTIONS) /.*");
    private static final int TIMESTAMP_PERIOD_MILLIS = 60_000;

    private final LongSupplier nowNanos;
    private Mode mode = Mode.INITIAL;
    private boolean timestamps;

    AdapterSession(Wire wire, Hub hub, LongSupplier nowNanos) {
        super(wire, hub);
        this.nowNanos = nowNanos;
    }

    @Override
    void handle(String line) {
        if (mode == Mode.REJECTED || line.equals(LineSplitter.REFUSAL)) {
            return;
        }
        Optional<CanFrame> frame = FrameLine.parse(line);
        if (frame.isPresent()) {
            wire.write(maySend() && hub.carry(frame.get(), this) ? sentReply(line) : LineSplitter.REFUSAL);
        } else if (HTTP_REQUEST.matcher(line).matches()) {
            // Any web page can make a browser post text, and so frames, to a local port.
            mode = Mode.REJECTED;
            wire.hangUp("it speaks HTTP, and this port speaks SLCAN");
        } else {
            wire.write(obey(line));
        }
    }

    private boolean maySend() {
        if (mode == Mode.INITIAL) {
            mode = Mode.OPEN;
        }
        return mode == Mode.OPEN;
    }

    private static String sentReply(String line) {
        return Character.isUpperCase(line.charAt(0)) ? "Z\r" : "z\r";
    }

    private String obey(String command) {
        return switch (command) {
            case "O" -> enter(Mode.OPEN);
            case "L" -> enter(Mode.LISTENING);
            case "C" -> enter(Mode.CLOSED);
            case "V" -> "V0101\r";
            case "v" -> "v0101\r";
            case "N" -> "NOTAS\r";
            case "F" -> "F00\r";
            case "Z0", "Z1" -> {
                timestamps = command.equals("Z1");
                yield LineSplitter.OK;
            }
            default -> {
                if (REMOTE_FRAME.matcher(command).matches()) {
                    yield maySend() ? sentReply(command) : LineSplitter.REFUSAL;
                }
                yield SETTING.matcher(command).matches() ? LineSplitter.OK : LineSplitter.REFUSAL;
            }
        };
    }

    private String enter(Mode next) {
        mode = next;
        return LineSplitter.OK;
    }

    @Override
    void forward(CanFrame frame) {
        if (mode == Mode.OPEN || mode == Mode.LISTENING) {
            wire.write(FrameLine.format(frame) + (timestamps ? timestamp() : "") + LineSplitter.OK);
        }
    }

    private String timestamp() {
        return HexFormat.of().withUpperCase().toHexDigits((short)
                (nowNanos.getAsLong() / 1_000_000 % TIMESTAMP_PERIOD_MILLIS));
    }
}
