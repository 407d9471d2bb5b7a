package otasim.link.can;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A data frame. The array is shared, not copied: nobody changes it.
 *
 * @param rateSwitch whether an FD frame's data phase travels at the data rate (BRS)
 */
@SuppressWarnings("ArrayRecordComponent") // equals and hashCode look at the content
public record CanFrame(int id, boolean extended, boolean fd, boolean rateSwitch, byte[] data) {
    public static final int CLASSIC_BYTES = 8;
    public static final int FD_BYTES = 64;

    private static final int[] BYTES_BY_LENGTH_CODE = {0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64};
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    public CanFrame {
        requireId(id, extended);
        if (rateSwitch && !fd) {
            throw new IllegalArgumentException("only a CAN FD frame can switch its bit rate");
        }
        if (data.length > CLASSIC_BYTES
                && !(fd && data.length <= FD_BYTES && fittingBytes(data.length) == data.length)) {
            throw new IllegalArgumentException("a CAN frame cannot carry " + data.length
                    + " bytes; choose 0 to 8, or on CAN FD also 12, 16, 20, 24, 32, 48 or 64");
        }
    }

    /** A classic frame, or an FD frame that switches to the data rate. */
    public CanFrame(int id, boolean extended, boolean fd, byte[] data) {
        this(id, extended, fd, fd, data);
    }

    public static boolean isId(int id, boolean extended) {
        return id >>> (extended ? 29 : 11) == 0;
    }

    public static void requireId(int id, boolean extended) {
        if (!isId(id, extended)) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "CAN id 0x%X does not fit in %s",
                    id,
                    extended
                            ? "29 bits; choose one up to 0x1FFFFFFF"
                            : "11 bits; choose one up to 0x7FF, or use 29-bit ids"));
        }
    }

    /** The shortest frame length that holds so many bytes, 64 at most. */
    public static int fittingBytes(int bytes) {
        return BYTES_BY_LENGTH_CODE[lengthCodeFor(bytes)];
    }

    public static int bytesOfLengthCode(int lengthCode) {
        return BYTES_BY_LENGTH_CODE[lengthCode];
    }

    private static int lengthCodeFor(int bytes) {
        int code = Math.min(bytes, CLASSIC_BYTES);
        while (BYTES_BY_LENGTH_CODE[code] < bytes) {
            code++;
        }
        return code;
    }

    /** The 4-bit DLC field. */
    public int lengthCode() {
        return lengthCodeFor(data.length);
    }

    /** Of two frames that start together, the one with the lower rank wins arbitration. */
    public int arbitrationRank() {
        return extended ? (id >>> 18) << 19 | 1 << 18 | (id & 0x3FFFF) : id << 19;
    }

    /** Three digits for an 11-bit id, eight for a 29-bit one. */
    public String idHex() {
        return HEX.toHexDigits(id).substring(extended ? 0 : 5);
    }

    public String dataHex() {
        return HEX.formatHex(data);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CanFrame frame
                && id == frame.id
                && extended == frame.extended
                && fd == frame.fd
                && rateSwitch == frame.rateSwitch
                && Arrays.equals(data, frame.data);
    }

    @Override
    public int hashCode() {
        return 31 * id + Arrays.hashCode(data);
    }

    /** In the notation of candump and cansend, such as {@code 7E0#021003}. */
    @Override
    public String toString() {
        return idHex() + (rateSwitch ? "##1" : fd ? "##0" : "#") + dataHex();
    }
}
