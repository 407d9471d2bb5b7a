package otasim.sim.calibration;

import static otasim.sim.recording.SyntheticBus.MS;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import otasim.sim.recording.SyntheticBus;

/** Records runs of an ECU whose times have known causes. Set the fields first. */
final class KnownEcu {
    static final long ERASE_NANOS_PER_KIB = 12 * MS;
    static final long PER_BLOCK_NANOS = MS;
    static final long PROGRAM_NANOS_PER_BYTE = 9_000;

    Consumer<SyntheticBus> settings = bus -> {};
    long address = SyntheticBus.ADDRESS;
    long checkNanos = MS;
    long checkNanosPerByte;
    boolean hasDriver;
    IntToLongFunction extraNanosOfBlock = block -> 0;

    /** The time at which each block of the latest run was answered. */
    long[] blockEnds = {};

    SyntheticBus record(int imageBytes) {
        SyntheticBus bus = new SyntheticBus();
        settings.accept(bus);
        bus.preamble();
        bus.ask(
                "2EF190" + HexFormat.of().formatHex(SyntheticBus.VIN.getBytes(StandardCharsets.US_ASCII)),
                MS,
                "6EF190");
        if (hasDriver) {
            download(bus, 0x2000_0000, 1_000, 0);
        }
        bus.ask(
                String.format(Locale.ROOT, "3101FF0044%08X%08X", address, imageBytes),
                MS + ERASE_NANOS_PER_KIB * imageBytes / 1024,
                "7101FF0000");
        download(bus, address, imageBytes, PROGRAM_NANOS_PER_BYTE);
        bus.ask("3101FF01", 30 * MS, "7101FF0100");
        bus.ask("1101", MS, "5101");
        bus.pause(200 * MS).askAll("1001", "5001003201F4");
        return bus;
    }

    private void download(SyntheticBus bus, long start, int bytes, long nanosPerByte) {
        byte[] data = SyntheticBus.image(bytes);
        int step = bus.blockLength - 2;
        bus.requestDownload(start, bytes);
        blockEnds = new long[(bytes + step - 1) / step];
        for (int block = 0; block < blockEnds.length; block++) {
            String counter = HexFormat.of().toHexDigits((byte) (block + 1));
            int end = Math.min(bytes, (block + 1) * step);
            bus.ask(
                    "36" + counter + HexFormat.of().formatHex(data, block * step, end),
                    PER_BLOCK_NANOS + extraNanosOfBlock.applyAsLong(block) + nanosPerByte * (end - block * step),
                    "76" + counter);
            blockEnds[block] = bus.nowNanos;
        }
        bus.ask("37", MS, "77");
        bus.ask("31010202" + SyntheticBus.KEY, checkNanos + checkNanosPerByte * bytes, "7101020200");
    }
}
