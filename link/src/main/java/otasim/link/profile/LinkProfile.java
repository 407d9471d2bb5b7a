package otasim.link.profile;

import java.util.List;
import otasim.link.Limits;
import otasim.link.bus.BackgroundMessage;
import otasim.link.bus.BusSettings;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.isotp.IsoTpTransport;
import otasim.link.stopwait.StopAndWaitEcu;
import otasim.link.stopwait.StopAndWaitTester;
import otasim.link.transport.Addressing;
import otasim.link.transport.FrameTransport;
import otasim.link.transport.Role;
import otasim.link.transport.Transport;
import otasim.link.transport.TransportSettings;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.transport.TransportSettings.StopAndWait;
import otasim.link.transport.Waits;

/**
 * Everything about the way from gateway to ECU.
 *
 * @param chunkBytes the payload of one transfer request
 * @param p2Nanos the time within which an ECU answers
 * @param p2StarNanos the same, once it has said that its response is pending
 * @param s3Nanos the silence after which an ECU leaves its session
 */
public record LinkProfile(
        String name,
        BusSettings bus,
        TransportSettings transport,
        int chunkBytes,
        long p2Nanos,
        long p2StarNanos,
        long s3Nanos,
        Waits waits) {
    private static final int ECUS_PER_TESTER_ADDRESS = 224;
    public static final int MAX_ECUS = 2 * ECUS_PER_TESTER_ADDRESS;

    /** An acknowledgement may have to wait for other ECUs' responses, so its timeout covers at least so many frames. */
    private static final int ACK_TIMEOUT_FRAMES = 64;

    private static final long MAX_ACK_TIMEOUT_NANOS = 600_000_000_000L;
    private static final CanFrame FULL_FRAME = new CanFrame(0, false, false, new byte[CanFrame.CLASSIC_BYTES]);

    public LinkProfile {
        Limits.requireRange("the chunk size", chunkBytes, 16, maxChunkBytes(transport));
        // UDS reports P2 in 16 bits of milliseconds.
        Limits.requireDuration("P2", p2Nanos, 65_535_000_000L);
        Limits.requireDuration("P2*", p2StarNanos);
        Limits.requireDuration("S3", s3Nanos);
        if (p2StarNanos < p2Nanos) {
            throw new IllegalArgumentException(
                    "P2* is shorter than P2, the wait that it extends; make it at least as long");
        }
    }

    /** A link with 256-byte chunks and the usual UDS timers. */
    public static LinkProfile of(String name, BusSettings bus, TransportSettings transport) {
        return new LinkProfile(name, bus, transport, 256, 50_000_000, 5_000_000_000L, 5_000_000_000L, Waits.IDEAL);
    }

    public int maxChunkBytes() {
        return maxChunkBytes(transport);
    }

    private static int maxChunkBytes(TransportSettings transport) {
        return transport.maxMessageBytes() - BusFormula.CHUNK_HEADER_BYTES;
    }

    public LinkProfile withBus(BusSettings settings) {
        return new LinkProfile(name, settings, transport, chunkBytes, p2Nanos, p2StarNanos, s3Nanos, waits);
    }

    /** Refuses CAN FD frames on a classic link, whose controllers would destroy each with an error frame. */
    public LinkProfile withBackground(List<BackgroundMessage> messages) {
        for (BackgroundMessage message : messages) {
            if (message.frame().fd() && !isoTpSettings().fd()) {
                throw new IllegalArgumentException(
                        "the frame 0x" + message.frame().idHex()
                                + " is CAN FD, but the link is classic CAN; choose the link canfd-2m, or a profile with"
                                + " 'isotp: {fd: true}'");
            }
        }
        return withBus(bus.withBackground(messages));
    }

    public LinkProfile withChunkBytes(int bytes) {
        return new LinkProfile(name, bus, transport, bytes, p2Nanos, p2StarNanos, s3Nanos, waits);
    }

    public LinkProfile withTransport(TransportSettings other) {
        return new LinkProfile(name, bus, other, chunkBytes, p2Nanos, p2StarNanos, s3Nanos, waits);
    }

    public LinkProfile withWaits(Waits other) {
        return new LinkProfile(name, bus, transport, chunkBytes, p2Nanos, p2StarNanos, s3Nanos, other);
    }

    public LinkProfile withP2Nanos(long nanos) {
        return new LinkProfile(name, bus, transport, chunkBytes, nanos, p2StarNanos, s3Nanos, waits);
    }

    /** The gateway's end, on a port that hears {@code ids.response()}. */
    public Transport testerTransport(Scheduler scheduler, FramePort port, CanIds ids) {
        FrameTransport tester = transport instanceof StopAndWait settings
                ? new StopAndWaitTester(scheduler, port, ids, withTimeoutForBus(settings))
                : new IsoTpTransport(scheduler, port, ids, Role.TESTER, isoTpSettings(), waits);
        port.onFrame(tester::accept);
        return tester;
    }

    /** The ECU's end, on a port that hears {@code ids.request()}. It answers each tester in that tester's transport. */
    public Transport ecuTransport(Scheduler scheduler, FramePort port, CanIds ids) {
        port.alsoHear(functionalId(), ids.extended());
        IsoTpTransport isoTp = new IsoTpTransport(scheduler, port, ids, Role.ECU, isoTpSettings(), waits);
        if (addressing().extension().isPresent()) {
            // An address could not be told from the first byte of a stop-and-wait frame.
            port.onFrame(isoTp::accept);
            return isoTp;
        }
        DualProtocolTransport ecu =
                new DualProtocolTransport(new StopAndWaitEcu(port, ids), isoTp, ids, transport instanceof IsoTp);
        port.onFrame(ecu::accept);
        return ecu;
    }

    public Addressing addressing() {
        return isoTpSettings().addressing();
    }

    /** The CAN id that every ECU hears. */
    public int functionalId() {
        return addressing().functionalId(transport.extendedIds());
    }

    private IsoTp isoTpSettings() {
        return transport instanceof IsoTp settings ? settings : IsoTp.DEFAULT;
    }

    private StopAndWait withTimeoutForBus(StopAndWait settings) {
        long neededNanos = Math.min(MAX_ACK_TIMEOUT_NANOS, ACK_TIMEOUT_FRAMES * fullFrameNanos());
        return new StopAndWait(Math.max(settings.ackTimeoutNanos(), neededNanos), settings.retries());
    }

    /** The mean cost of a classic 8-byte frame: the unit in which to allow for a slow bus in a timeout. */
    public long fullFrameNanos() {
        return Math.round(bus.meanFrameNanos(FULL_FRAME));
    }

    /** The ids of an ECU that has none of its own, by its place on the bus. */
    public CanIds idsFor(int ecuIndex) {
        Limits.requireRange("the number of ECUs on one bus", ecuIndex + 1.0, 1, MAX_ECUS);
        if (ecuIndex == 0 && addressing().firstEcu().isPresent()) {
            return addressing().firstEcu().get();
        }
        if (transport.extendedIds()) {
            int ecu = 0x10 + ecuIndex % ECUS_PER_TESTER_ADDRESS;
            int tester = 0xF1 + ecuIndex / ECUS_PER_TESTER_ADDRESS;
            return new CanIds(0x18DA0000 | ecu << 8 | tester, 0x18DA0000 | tester << 8 | ecu, true);
        }
        // The usual diagnostic range has room for eight.
        return ecuIndex < 8
                ? new CanIds(0x7E0 + ecuIndex, 0x7E8 + ecuIndex, false)
                : new CanIds(0x400 + ecuIndex, 0x600 + ecuIndex, false);
    }

    /** The bus time for so many bytes of patch or image, in closed form. */
    public BusTime formula(long payloadBytes) {
        BusFormula formula = new BusFormula(this);
        return transport instanceof IsoTp settings
                ? formula.isoTp(payloadBytes, settings)
                : formula.stopAndWait(payloadBytes);
    }
}
