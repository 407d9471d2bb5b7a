package otasim.sim.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import otasim.link.can.CanFrame;
import otasim.link.can.FrameBits;
import otasim.link.can.Stuffing;
import otasim.link.uds.Message;
import otasim.sim.recording.format.RecordingFile;
import otasim.sim.recording.search.RunSearch;

/**
 * Writes what a tester and one ECU would say to each other on a CAN bus, with waits that a test chooses. It shares no
 * ISO-TP code with the product. Set the fields, then call the steps in order.
 */
public final class SyntheticBus {
    public static final long MS = 1_000_000;
    public static final String SEED = "5EED5EED";
    public static final String KEY = "C0FFEE42";
    public static final String VIN = "WVWZZZ1KZAW123456";
    public static final long ADDRESS = 0x8000;

    /** A frame, and the time of its end. */
    public record Stamped(long nanos, String channel, CanFrame frame) {}

    public String channel = "can0";
    public int requestId = 0x714;
    public int responseId = 0x77E;
    public int functionalId = 0x7DF;
    public int requestAddress = -1;
    public int responseAddress = -1;
    public int padding = 0xAA;
    public boolean fd;
    public BitRates rates = BitRates.classic(500_000);
    public int blockSize;
    public int stMinMillis;
    public int blockLength = 258;
    public long frameGapNanos;
    public long ecuFlowNanos = 60_000;
    public long testerFlowNanos = 160_000;
    public long testerPauseNanos = 1_300_000;
    public long nowNanos = 10_000 * MS;
    public final List<Stamped> frames = new ArrayList<>();

    /** Where the phases of the latest {@link #run} begin, and where it ends. */
    public final long[] borders = new long[5];

    public static byte[] image(int bytes) {
        byte[] image = new byte[bytes];
        new Random(bytes).nextBytes(image);
        return image;
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    public SyntheticBus pause(long nanos) {
        nowNanos += nanos;
        return this;
    }

    /** A usual run: preamble, erase, one download, checks and reset. */
    public SyntheticBus run(byte[] image) {
        borders[0] = preamble();
        borders[1] = erase(ADDRESS, image.length);
        borders[2] = download(ADDRESS, image);
        borders[3] = nowNanos;
        ask("3101FF01", 30 * MS, "7101FF0100");
        ask("1101", MS, "5101");
        pause(1_000 * MS).askAll("1001", "5001003201F4");
        borders[4] = nowNanos;
        return this;
    }

    /** Each step returns the time of its first frame. */
    public long preamble() {
        long start = askAll("1003", "5003003201F4");
        ask("22F190", MS, "62F190" + HexFormat.of().formatHex(VIN.getBytes(StandardCharsets.US_ASCII)));
        askAll("8582", "");
        ask("1002", 700 * MS, "5002003201F4");
        ask("2701", MS, "6701" + SEED);
        ask("2702" + KEY, MS, "6702");
        return start;
    }

    public long erase(long address, int bytes) {
        return ask(String.format(Locale.ROOT, "3101FF0044%08X%08X", address, bytes), 400 * MS, "7101FF0000");
    }

    public long download(long address, byte[] data) {
        long start = requestDownload(address, data.length);
        blocks(data, 1);
        ask("37", 2 * MS, "77");
        return start;
    }

    public long requestDownload(long address, int bytes) {
        return ask(
                String.format(Locale.ROOT, "340044%08X%08X", address, bytes),
                MS,
                String.format(Locale.ROOT, "7420%04X", blockLength));
    }

    public void blocks(byte[] data, int firstCounter) {
        int step = blockLength - 2;
        for (int offset = 0; offset < data.length; offset += step) {
            String counter = HexFormat.of().toHexDigits((byte) (firstCounter + offset / step));
            ask(
                    "36" + counter + HexFormat.of().formatHex(data, offset, Math.min(data.length, offset + step)),
                    2 * MS,
                    "76" + counter);
        }
    }

    /** The ECU says "pending" after 20 ms, and again after every 2 s. An empty answer is not sent. */
    public long ask(String request, long workNanos, String answer) {
        pause(testerPauseNanos);
        long start = message(true, hex(request));
        long doneNanos = nowNanos + workNanos;
        for (long due = nowNanos + 20 * MS; due < doneNanos - MS; due += 2_000 * MS) {
            nowNanos = due;
            message(false, hex("7F" + request.substring(0, 2) + "78"));
        }
        nowNanos = doneNanos;
        if (!answer.isEmpty()) {
            message(false, hex(answer));
        }
        return start;
    }

    public long askAll(String request, String answer) {
        pause(testerPauseNanos);
        frame(functionalId, requestAddress < 0 ? -1 : 0xDF, new byte[] {(byte) (request.length() / 2)}, hex(request));
        long start = nowNanos;
        if (!answer.isEmpty()) {
            pause(MS).message(false, hex(answer));
        }
        return start;
    }

    private long message(boolean fromTester, byte[] message) {
        int addressBytes = requestAddress < 0 ? 0 : 1;
        int room = (fd ? 64 : 8) - addressBytes;
        int length = message.length;
        if (length <= room - (fd ? 2 : 1)) {
            send(
                    fromTester,
                    length <= 7 - addressBytes ? new byte[] {(byte) length} : new byte[] {0, (byte) length},
                    message);
            return nowNanos;
        }
        byte[] header = hex(String.format(Locale.ROOT, length <= 4095 ? "1%03X" : "1000%08X", length));
        int offset = room - header.length;
        send(fromTester, header, Arrays.copyOf(message, offset));
        long start = nowNanos;
        for (int sent = 0; offset < length; sent++, offset += room - 1) {
            if (sent == 0 || (fromTester && blockSize > 0 && sent % blockSize == 0)) {
                pause(fromTester ? ecuFlowNanos : testerFlowNanos);
                send(
                        !fromTester,
                        new byte[] {0x30, (byte) (fromTester ? blockSize : 0), (byte) (fromTester ? stMinMillis : 0)},
                        new byte[0]);
                pause(fromTester ? testerFlowNanos : ecuFlowNanos);
            } else {
                pause(frameGapNanos);
            }
            send(
                    fromTester,
                    new byte[] {(byte) (0x20 | ((sent + 1) & 0xF))},
                    Arrays.copyOfRange(message, offset, Math.min(length, offset + room - 1)));
        }
        return start;
    }

    private void send(boolean fromTester, byte[] header, byte[] payload) {
        frame(fromTester ? requestId : responseId, fromTester ? requestAddress : responseAddress, header, payload);
    }

    private void frame(int id, int address, byte[] header, byte[] payload) {
        byte[] used = (address < 0 ? new Message() : new Message().u8(address))
                .bytes(header)
                .bytes(payload)
                .toBytes();
        byte[] data = Arrays.copyOf(used, CanFrame.fittingBytes(Math.max(used.length, padding < 0 ? 0 : 8)));
        Arrays.fill(data, used.length, data.length, (byte) padding);
        CanFrame frame = new CanFrame(id, id > 0x7FF, fd, data);
        // Whole microseconds, as a log has them.
        nowNanos += 1_000 * Math.round(rates.wireNanos(FrameBits.of(frame, Stuffing.EXACT)) / 1_000);
        frames.add(new Stamped(nowNanos, channel, frame));
    }

    /** The frames in the order of their times, as a candump log. */
    public static String log(Collection<Stamped> frames) {
        StringBuilder log = new StringBuilder();
        frames.stream()
                .sorted(Comparator.comparingLong(Stamped::nanos))
                .forEach(seen -> log.append('(')
                        .append(BigDecimal.valueOf(seen.nanos() / 1_000, 6))
                        .append(") ")
                        .append(seen.channel())
                        .append(' ')
                        .append(seen.frame())
                        .append('\n'));
        return log.toString();
    }

    public String log() {
        return log(frames);
    }

    public static Recording search(byte[] file) {
        return RunSearch.in(RecordingFile.recognize("x", file).orElseThrow());
    }

    public static Recording search(Collection<Stamped> frames) {
        return search(log(frames).getBytes(StandardCharsets.UTF_8));
    }

    public ProgrammingRun onlyRun() {
        List<ProgrammingRun> runs = search(frames).runs();
        assertThat(runs).hasSize(1);
        return runs.get(0);
    }

    /** Of the latest {@link #run}. */
    public long nanos(Phase phase) {
        return switch (phase) {
            case PREAMBLE -> borders[1] - borders[0];
            case ERASE -> borders[2] - borders[1];
            case TRANSFER -> borders[3] - borders[2];
            case FINISH -> borders[4] - borders[3];
        };
    }

    /** Holds a found run against the latest {@link #run}. */
    public void check(ProgrammingRun run, byte[] image) {
        assertThat(run.startNanos()).isEqualTo(borders[0]);
        for (Phase phase : Phase.values()) {
            assertThat(run.phases().nanos(phase)).as("%s", phase).isEqualTo(nanos(phase));
        }
        assertThat(run.image())
                .singleElement()
                .satisfies(download -> assertThat(download.content((byte) 0)).isEqualTo(image));
    }
}
