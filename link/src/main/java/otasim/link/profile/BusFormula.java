package otasim.link.profile;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import otasim.link.bus.BusSettings;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.isotp.FrameLayout;
import otasim.link.transport.Role;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.transport.Waits;

/** A transfer's bus time in closed form. With exact stuffing it takes the payload to be random, as compressed data is. */
final class BusFormula {
    /** The service id and block counter, which also make up the whole answer to a chunk. */
    static final int CHUNK_HEADER_BYTES = 2;

    private static final int SAMPLES = 16;

    private final LinkProfile link;
    private final BusSettings bus;
    private final CanIds ids;
    private final SplittableRandom random = new SplittableRandom(0);

    BusFormula(LinkProfile link) {
        this.link = link;
        // Otherwise the load of all background frames is added up again for every sampled frame.
        bus = link.bus().withBackgroundAsShare();
        ids = link.idsFor(0);
    }

    /** As published: every 7 bytes cost one frame of 8 data bytes and one of 2. */
    BusTime stopAndWait(long payloadBytes) {
        double frames = payloadBytes / 7.0;
        double chunks = payloadBytes / (double) link.chunkBytes();
        Waits.Counts waits = new Waits.Counts(0, 0, chunks, chunks, 0);
        return new BusTime(
                Math.round(frames * meanNanos(ids.request(), false, () -> List.of(randomBytes(8)))),
                Math.round(frames * meanNanos(ids.response(), false, () -> List.of(randomBytes(2)))),
                0,
                link.waits().totalNanos(waits),
                waits);
    }

    /** Every chunk costs its own frames, their flow controls and the answer. */
    BusTime isoTp(long payloadBytes, IsoTp settings) {
        FrameLayout layout = FrameLayout.of(settings, Role.ECU);
        Supplier<List<byte[]>> chunk = () -> layout.segment(randomBytes(link.chunkBytes() + CHUNK_HEADER_BYTES));
        int consecutive = chunk.get().size() - 1;
        double flowControls = settings.blockSize() == 0
                ? Math.min(1, consecutive)
                : Math.ceil(consecutive / (double) settings.blockSize());
        double responseNanos = flowControls
                        * meanNanos(ids.response(), settings.fd(), () -> List.of(layout.clearToSend(settings)))
                + meanNanos(ids.response(), settings.fd(), () -> layout.segment(randomBytes(CHUNK_HEADER_BYTES)));
        double stMins = consecutive - (link.waits().testerStMinAfterFlowControl() ? 1 : flowControls);
        double chunks = payloadBytes / (double) link.chunkBytes();
        Waits.Counts waits =
                new Waits.Counts(chunks * (consecutive - flowControls), chunks * flowControls, chunks, chunks, 0);
        return new BusTime(
                Math.round(chunks * meanNanos(ids.request(), settings.fd(), chunk)),
                Math.round(chunks * responseNanos),
                Math.round(chunks * Math.max(0, stMins) * settings.stMinNanos()),
                link.waits().totalNanos(waits),
                waits);
    }

    private double meanNanos(int id, boolean fd, Supplier<List<byte[]>> frames) {
        double nanos = 0;
        for (int sample = 0; sample < SAMPLES; sample++) {
            for (byte[] data : frames.get()) {
                nanos += bus.meanFrameNanos(new CanFrame(id, ids.extended(), fd, data));
            }
        }
        return nanos / SAMPLES;
    }

    private byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }
}
