package otasim.sim.recording.format;

import otasim.link.can.CanFrame;

/** Turns a file's numbers into frames, and refuses those that no bus can carry. */
final class Frames {
    static final int MAX_STANDARD_ID = 0x7FF;
    static final int ID_MASK = 0x1FFF_FFFF;

    /** SocketCAN and BLF mark a 29-bit id with this bit. */
    static final int EXTENDED_FLAG = 0x8000_0000;

    /** SocketCAN's mark of an error frame. */
    static final int ERROR_FLAG = 0x2000_0000;

    private static final int MAX_LENGTH_CODE = 15;

    private Frames() {}

    /** An id that does not fit in 11 bits has 29, whether the file marks it or not. */
    static CanFrame of(long id, boolean extended, boolean fd, boolean rateSwitch, byte[] data) {
        if (id < 0 || id > ID_MASK) {
            throw new UnreadableRecord("its id does not fit in 29 bits");
        }
        if (data.length > (fd ? CanFrame.FD_BYTES : CanFrame.CLASSIC_BYTES)
                || CanFrame.fittingBytes(data.length) != data.length) {
            throw new UnreadableRecord(
                    "no " + (fd ? "CAN FD" : "classic CAN") + " frame has " + data.length + " bytes");
        }
        return new CanFrame((int) id, extended || id > MAX_STANDARD_ID, fd, fd && rateSwitch, data);
    }

    /** On classic CAN, the codes above 8 mean 8 bytes. */
    static int bytesOf(long lengthCode, boolean fd) {
        if (lengthCode > MAX_LENGTH_CODE) {
            throw new UnreadableRecord("its length code is above 15");
        }
        return fd ? CanFrame.bytesOfLengthCode((int) lengthCode) : (int) Math.min(lengthCode, CanFrame.CLASSIC_BYTES);
    }
}
