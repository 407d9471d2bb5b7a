package otasim.link.can;

/** A frame's length on the wire, the 3-bit gap included, split by the rate at which the bits travel. */
public record FrameBits(int nominal, int dataPhase) {
    /** CRC delimiter, acknowledgement slot and delimiter, end of frame, and the gap. */
    private static final int TRAILER_BITS = 13;

    private static final int CRC_BITS = 15;

    public static FrameBits of(CanFrame frame, Stuffing stuffing) {
        return frame.fd() ? ofFd(frame, stuffing) : ofClassic(frame, stuffing);
    }

    private static FrameBits ofClassic(CanFrame frame, Stuffing stuffing) {
        int stuffable = (frame.extended() ? 39 : 19) + 8 * frame.data().length + CRC_BITS;
        int stuffBits = switch (stuffing) {
            case NONE -> 0;
            case WORST -> worstStuffBits(stuffable);
            case EXACT -> {
                StuffCounter wire = startFrame(frame);
                wire.put(0, 3); // RTR, then IDE and r0, or r1 and r0
                wire.putLengthAndData(frame);
                wire.putCrc();
                yield wire.stuffBits();
            }
        };
        return new FrameBits(stuffable + stuffBits + TRAILER_BITS, 0);
    }

    private static FrameBits ofFd(CanFrame frame, Stuffing stuffing) {
        int arbitration = frame.extended() ? 36 : 17;
        int payload = 5 + 8 * frame.data().length;
        // The stuff count and CRC have fixed stuff bits, so the CRC's value does not matter.
        int crcField = frame.data().length <= 16 ? 4 + 17 + 6 : 4 + 21 + 7;
        int earlyStuffBits = 0;
        int allStuffBits = 0;
        if (stuffing == Stuffing.WORST) {
            earlyStuffBits = worstStuffBits(arbitration);
            allStuffBits = worstStuffBits(arbitration + payload);
        } else if (stuffing == Stuffing.EXACT) {
            StuffCounter wire = startFrame(frame);
            wire.put(
                    frame.rateSwitch() ? 0b101 : 0b100,
                    frame.extended() ? 4 : 5); // RRS, IDE unless sent already, FDF, res, BRS
            earlyStuffBits = wire.stuffBits();
            wire.put(0, 1); // ESI
            wire.putLengthAndData(frame);
            allStuffBits = wire.stuffBits();
        }
        int nominal = arbitration + earlyStuffBits + TRAILER_BITS;
        int dataPhase = payload + allStuffBits - earlyStuffBits + crcField;
        return frame.rateSwitch() ? new FrameBits(nominal, dataPhase) : new FrameBits(nominal + dataPhase, 0);
    }

    private static StuffCounter startFrame(CanFrame frame) {
        StuffCounter wire = new StuffCounter();
        wire.put(0, 1);
        if (frame.extended()) {
            wire.put(frame.id() >>> 18, 11);
            wire.put(0b11, 2); // SRR, IDE
        }
        wire.put(frame.id(), frame.extended() ? 18 : 11);
        return wire;
    }

    /** A stuff bit can begin the next run, so after the first five bits every fourth can bring one. */
    private static int worstStuffBits(int bits) {
        return (bits - 1) / 4;
    }

    public int total() {
        return nominal + dataPhase;
    }
}
