package otasim.link.slcan;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import otasim.link.bus.BusSettings;
import otasim.link.can.CanFrame;
import otasim.link.clock.Scheduler;
import otasim.link.wire.Wire;

/** Drives a CAN adapter. */
final class HostSession extends SlcanSession {
    /** The bit rates that the commands S0 to S8 stand for. */
    private static final List<Integer> BIT_RATES =
            List.of(10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000);

    private final TransmitQueue frames;

    /** {@code wallNanos} measures the adapter's delays, which a live scheduler's own clock leaves out. */
    HostSession(
            Wire wire,
            Hub hub,
            Scheduler scheduler,
            LongSupplier wallNanos,
            BusSettings bus,
            Consumer<String> warnings) {
        super(wire, hub);
        // The first CR ends whatever half line a killed predecessor left.
        wire.write("\rC\r");
        frames = new TransmitQueue(
                wire, scheduler, wallNanos, rateCommands(bus) + "O\r", new RefusalLog(warnings, wallNanos));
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

    /** Runs the task once no frame waits for the adapter. */
    void afterWriting(Runnable task) {
        frames.whenEmpty(task);
    }

    @Override
    void handle(String line) {
        FrameLine.parse(line).ifPresentOrElse(frame -> hub.carry(frame, this), () -> frames.hear(line));
    }

    @Override
    void forward(CanFrame frame) {
        frames.add(frame);
    }

    @Override
    public void ended() {
        super.ended();
        frames.stop();
    }

    @Override
    void closeChannel() {
        wire.write("C\r");
    }
}
