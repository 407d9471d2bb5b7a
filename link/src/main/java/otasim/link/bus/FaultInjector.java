package otasim.link.bus;

import java.util.SplittableRandom;
import otasim.link.bus.BusEvent.Fate;
import otasim.link.can.CanFrame;

/** Decides, from a seed, which fault strikes each frame. */
final class FaultInjector {
    private final double errorRate;
    private final FrameFaults faults;
    private final SplittableRandom random;

    FaultInjector(BusSettings settings, SplittableRandom random) {
        errorRate = settings.frameErrorRate();
        faults = settings.faults();
        this.random = random;
    }

    /** {@code DUPLICATE} means that the frame is delivered now and once more. */
    Fate nextFate() {
        if (errorRate > 0 && random.nextDouble() < errorRate) {
            return Fate.ERRORED;
        }
        if (faults.isNone()) {
            return Fate.DELIVERED;
        }
        double draw = random.nextDouble() - faults.lossRate();
        if (draw < 0) {
            return Fate.LOST;
        }
        if (draw < faults.duplicateRate()) {
            return Fate.DUPLICATE;
        }
        return draw < faults.duplicateRate() + faults.corruptionRate() ? Fate.CORRUPTED : Fate.DELIVERED;
    }

    CanFrame corrupt(CanFrame frame) {
        byte[] data = frame.data().clone();
        if (data.length > 0) {
            data[random.nextInt(data.length)] ^= (byte) (1 << random.nextInt(8));
        }
        return new CanFrame(frame.id(), frame.extended(), frame.fd(), frame.rateSwitch(), data);
    }
}
