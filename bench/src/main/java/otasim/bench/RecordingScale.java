package otasim.bench;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.isotp.FrameLayout;
import otasim.link.transport.Role;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.Service;
import otasim.sim.recording.Recording;
import otasim.sim.recording.search.RunSearch;
import otasim.sim.text.Figures;
import otasim.sim.units.Units;

/** Searches a synthetic candump log of a busy bus, with one programming run in its middle. Set the heap with JAVA_OPTS. */
public final class RecordingScale {
    /** Ten million frames in an hour. */
    private static final long FRAME_MICROS = 360;

    private static final int BLOCK_BYTES = 256;

    private final Writer log;
    private final Random random = new Random(1);
    private long frames;

    private RecordingScale(Writer log) {
        this.log = log;
    }

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 2) {
            System.err.println("usage: RecordingScale FRAMES IMAGE_SIZE");
            System.exit(2);
        }
        long frames = Units.count(arguments[0]);
        int imageBytes = Units.smallBytes(arguments[1]);
        Path file = Files.createTempFile("otasim-bench", ".log");
        try {
            try (Writer log = Files.newBufferedWriter(file)) {
                RecordingScale bus = new RecordingScale(log);
                bus.otherTrafficUpTo(Math.max(0, frames - 39L * imageBytes / BLOCK_BYTES) / 2);
                bus.run(imageBytes);
                bus.otherTrafficUpTo(frames);
            }
            long start = System.nanoTime();
            Recording recording = RunSearch.in(file);
            System.out.println(Figures.count(recording.channels().get(0).frames(), "frame") + " in "
                    + Figures.seconds(System.nanoTime() - start) + " with a heap of "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MiB; runs of "
                    + recording.runs().stream()
                            .map(run -> Figures.bytes(run.imageBytes()))
                            .toList());
        } finally {
            Files.delete(file);
        }
    }

    /** Random payloads are the hardest case, since some of them look like any request. */
    private void otherTrafficUpTo(long total) throws IOException {
        while (frames < total) {
            write(0x100 + random.nextInt(200), randomBytes(CanFrame.CLASSIC_BYTES));
        }
    }

    private byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private void run(int imageBytes) throws IOException {
        exchange(
                Service.SESSION_CONTROL.request().u8(Identifiers.PROGRAMMING_SESSION),
                Service.SESSION_CONTROL.response().u8(Identifiers.PROGRAMMING_SESSION));
        exchange(
                Service.REQUEST_DOWNLOAD
                        .request()
                        .u8(0)
                        .u8(Identifiers.FOUR_BYTE_RANGE)
                        .u32(0)
                        .u32(imageBytes),
                Service.REQUEST_DOWNLOAD.response().u8(0x20).u16(BLOCK_BYTES + 2));
        for (int offset = 0; offset < imageBytes; offset += BLOCK_BYTES) {
            int counter = offset / BLOCK_BYTES + 1;
            exchange(
                    Service.TRANSFER_DATA
                            .request()
                            .u8(counter)
                            .bytes(randomBytes(Math.min(BLOCK_BYTES, imageBytes - offset))),
                    Service.TRANSFER_DATA.response().u8(counter));
        }
        exchange(Service.TRANSFER_EXIT.request(), Service.TRANSFER_EXIT.response());
    }

    private void exchange(Message request, Message answer) throws IOException {
        FrameLayout layout = FrameLayout.of(IsoTp.DEFAULT, Role.ECU);
        List<byte[]> parts = layout.segment(request.toBytes());
        for (int i = 0; i < parts.size(); i++) {
            if (i == 1) {
                write(CanIds.DEFAULT.response(), layout.clearToSend(IsoTp.DEFAULT));
            }
            write(CanIds.DEFAULT.request(), parts.get(i));
        }
        write(CanIds.DEFAULT.response(), layout.segment(answer.toBytes()).get(0));
    }

    private void write(int id, byte[] data) throws IOException {
        log.write("(" + BigDecimal.valueOf(++frames * FRAME_MICROS, 6) + ") can0 "
                + new CanFrame(id, false, false, data) + "\n");
    }
}
