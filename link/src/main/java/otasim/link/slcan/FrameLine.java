package otasim.link.slcan;

import java.util.HexFormat;
import java.util.Optional;
import otasim.link.can.CanFrame;

/** A frame as SLCAN writes it: a letter, the id, the length code and the data, all in hex. */
final class FrameLine {
    /** Adapters can add a timestamp of this many digits. */
    private static final int TIMESTAMP_DIGITS = 4;

    private FrameLine() {}

    /** Without the line's end. */
    static String format(CanFrame frame) {
        char letter = frame.rateSwitch() ? 'b' : frame.fd() ? 'd' : 't';
        return (frame.extended() ? Character.toUpperCase(letter) : letter)
                + frame.idHex()
                + "0123456789ABCDEF".charAt(frame.lengthCode())
                + frame.dataHex();
    }

    /** Empty unless the line is a well-formed data frame. */
    static Optional<CanFrame> parse(String line) {
        if (line.isEmpty() || "tTdDbB".indexOf(line.charAt(0)) < 0) {
            return Optional.empty();
        }
        boolean extended = Character.isUpperCase(line.charAt(0));
        boolean fd = Character.toLowerCase(line.charAt(0)) != 't';
        boolean rateSwitch = Character.toLowerCase(line.charAt(0)) == 'b';
        int idEnd = extended ? 9 : 4;
        if (line.length() <= idEnd || !line.chars().skip(1).allMatch(HexFormat::isHexDigit)) {
            return Optional.empty();
        }
        int id = HexFormat.fromHexDigits(line, 1, idEnd);
        int lengthCode = HexFormat.fromHexDigit(line.charAt(idEnd));
        int dataEnd = idEnd + 1 + 2 * CanFrame.bytesOfLengthCode(lengthCode);
        if (!CanFrame.isId(id, extended)
                || (!fd && lengthCode > CanFrame.CLASSIC_BYTES)
                || (line.length() != dataEnd && line.length() != dataEnd + TIMESTAMP_DIGITS)) {
            return Optional.empty();
        }
        return Optional.of(
                new CanFrame(id, extended, fd, rateSwitch, HexFormat.of().parseHex(line, idEnd + 1, dataEnd)));
    }
}
