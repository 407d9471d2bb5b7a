package otasim.sim.result;

import java.util.Locale;

/** What an update spends the most time on. */
public enum Bottleneck {
    BUS,
    FLASH,
    CPU,
    SEQUENCE;

    public static Bottleneck of(TimeSpent time) {
        long cpu = time.cpu();
        if (time.sequence() > Math.max(time.transfer(), Math.max(time.flash(), cpu))) {
            return SEQUENCE;
        }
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
            case SEQUENCE -> time.sequence();
        };
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
