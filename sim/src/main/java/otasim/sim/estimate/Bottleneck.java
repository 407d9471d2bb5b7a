package otasim.sim.estimate;

import java.util.Locale;
import otasim.sim.rig.TimeSpent;

/** What an update spends the most time on. */
public enum Bottleneck {
    BUS,
    FLASH,
    CPU;

    public static Bottleneck of(TimeSpent time) {
        long cpu = time.decode() + time.verify();
        if (time.transfer() >= Math.max(time.flash(), cpu)) {
            return BUS;
        }
        return time.flash() >= cpu ? FLASH : CPU;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
