package otasim.sim.result;

import java.util.Locale;

/** What an update spends the most time on. */
public enum Bottleneck {
    BUS,
    FLASH,
    CPU;

    public static Bottleneck of(TimeSpent time) {
        long cpu = time.cpu();
        if (time.transfer() >= Math.max(time.flash(), cpu)) {
            return BUS;
        }
        return time.flash() >= cpu ? FLASH : CPU;
    }

    /** For how long it is busy. */
    public long nanosIn(TimeSpent time) {
        return switch (this) {
            case BUS -> time.transfer();
            case FLASH -> time.flash();
            case CPU -> time.cpu();
        };
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
