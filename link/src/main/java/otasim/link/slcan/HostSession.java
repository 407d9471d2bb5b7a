package otasim.link.slcan;

import java.util.List;
import otasim.link.bus.BusSettings;
import otasim.link.can.CanFrame;
import otasim.link.clock.Scheduler;
import otasim.link.wire.Wire;

/** Drives a CAN adapter. It never waits for a reply, because some adapters give none. */
final class HostSession extends SlcanSession {
    /** The bit rates that the commands S0 to S8 stand for. */
    private static final List<Integer> BIT_RATES =
            List.of(10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000);

    private static final long REOPEN_PAUSE_NANOS = 500_000_000;

    private final Scheduler scheduler;
    private final String openCommands;
    private boolean justOpened;

    HostSession(Wire wire, Hub hub, Scheduler scheduler, BusSettings bus) {
        super(wire, hub);
        this.scheduler = scheduler;
        openCommands = rateCommands(bus) + "O\r";
        // The first CR ends whatever half line a killed predecessor left.
        open("\rC\r");
    }

    /** Whether SLCAN has a command for each of the bus's rates. If not, the adapter keeps the rate it has. */
    static boolean canSetRates(BusSettings bus) {
        return BIT_RATES.contains(bus.bitRate()) && (bus.dataBitRate() == bus.bitRate() || canSetDataRate(bus));
    }

    private static boolean canSetDataRate(BusSettings bus) {
        return bus.dataBitRate() > bus.bitRate()
                && bus.dataBitRate() % 1_000_000 == 0
                && bus.dataBitRate() < 10_000_000;
    }

    private static String rateCommands(BusSettings bus) {
        int code = BIT_RATES.indexOf(bus.bitRate());
        return (code < 0 ? "" : "S" + code + "\r")
                + (canSetDataRate(bus) ? "Y" + bus.dataBitRate() / 1_000_000 + "\r" : "");
    }

    private void open(String preamble) {
        justOpened = true;
        scheduler.timeout(REOPEN_PAUSE_NANOS, () -> justOpened = false);
        wire.write(preamble + openCommands);
    }

    @Override
    void handle(String line) {
        // An adapter that was reset behind a serial line refuses frames until it is opened again.
        if (line.equals(LineSplitter.REFUSAL) && !justOpened) {
            open("");
        }
        FrameLine.parse(line).ifPresent(frame -> hub.carry(frame, this));
    }

    @Override
    void forward(CanFrame frame) {
        wire.write(FrameLine.format(frame) + LineSplitter.OK);
    }

    @Override
    void closeChannel() {
        wire.write("C\r");
    }
}
