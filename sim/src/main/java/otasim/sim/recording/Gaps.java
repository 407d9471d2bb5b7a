package otasim.sim.recording;

import otasim.link.can.FrameBits;

/**
 * A sum of like intervals, each from the end of one frame to the end of the next. An interval therefore holds the wire
 * time of its later frame, and the rest of it is waiting. The bits are kept apart from the times, because the bit rate
 * may be known only later.
 *
 * @param nominalBits of the later frames, with exact stuffing
 * @param dataPhaseBits those that travel at CAN FD's data rate
 */
public record Gaps(int count, long nanos, long nominalBits, long dataPhaseBits) {
    public static final Gaps NONE = new Gaps(0, 0, 0, 0);

    public static Gaps of(long nanos, FrameBits laterFrame) {
        return new Gaps(1, nanos, laterFrame.nominal(), laterFrame.dataPhase());
    }

    public Gaps plus(Gaps other) {
        return new Gaps(
                count + other.count,
                nanos + other.nanos,
                nominalBits + other.nominalBits,
                dataPhaseBits + other.dataPhaseBits);
    }

    /**
     * The mean wait of an interval, or 0 if there is none. It includes the time lost to other traffic, and is negative if
     * the logger stamped frames before they had left.
     */
    public double meanWaitNanos(BitRates rates) {
        return count == 0 ? 0 : (nanos - rates.wireNanos(nominalBits, dataPhaseBits)) / count;
    }
}
