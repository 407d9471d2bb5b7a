package otasim.sim.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.Patch;
import otasim.gateway.update.UpdateJob;
import otasim.gateway.update.UpdateResult;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.clock.Scheduler;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Service;
import otasim.link.uds.UpdateStatus;
import otasim.sim.estimate.Formula;

/**
 * Holds the place of an ECU that has no firmware yet. It agrees to everything, takes filler of the patch's size, and after
 * each chunk is busy for that chunk's part of the formula's decode and flash time. Having no flash, it feels no power cut.
 */
final class StandInDevice implements Device {
    /** The steps in which the gateway sees progress, and can resume. */
    private static final int MAX_RECORDS = 32;

    private static final int MIN_RECORD_BYTES = 256;

    private final Scheduler clock;
    private final LinkProfile link;
    private final Transport transport;
    private final Patch filler;
    private final long workNanos;
    private UpdateStatus.State state = UpdateStatus.State.NO_IMAGE;
    private int patchOffset;
    private int lastCounter;
    private boolean busy;

    StandInDevice(EcuScenario.SizesOnly part, Scheduler clock, CanBus bus) {
        this.clock = clock;
        link = part.ecu().setup().link();
        Formula formula = part.estimate().chosen().typical();
        workNanos = formula.decode() + formula.flash();
        int patchBytes = (int) part.patchBytes();
        int records = Math.max(1, Math.min(MAX_RECORDS, patchBytes / MIN_RECORD_BYTES));
        int headerBytes = filler(records, patchBytes).bytes().length - patchBytes;
        filler = filler(records, Math.max(records, patchBytes - headerBytes));
        CanIds ids = part.ecu().ids();
        transport = link.ecuTransport(clock, bus.attach(ids.request(), ids.extended()), ids);
        transport.onMessage(this::receive);
    }

    /** Random, because a real patch is, and bit stuffing depends on it. */
    private static Patch filler(int records, int payloadBytes) {
        SplittableRandom random = new SplittableRandom(payloadBytes);
        List<BlockRecord> blocks = new ArrayList<>();
        for (int i = 0; i < records; i++) {
            byte[] payload = new byte[(payloadBytes + i) / records];
            random.nextBytes(payload);
            blocks.add(BlockRecord.stored(i, payload));
        }
        return new Patch(
                Method.FULL,
                BlockLayout.of(new BlockLayout.Run(records, 1)),
                ImageId.EMPTY,
                ImageId.of(new byte[records]),
                0,
                new byte[0],
                blocks);
    }

    @Override
    public UpdateJob job() {
        return new UpdateJob(filler, 0, PatchMode.DEFAULT, Optional.empty(), Optional.empty());
    }

    /** Each of the filler's blocks claims to be one byte. */
    @Override
    public double nanosPerByte() {
        return (double) workNanos / filler.blocks().size();
    }

    @Override
    public void cut(Cut cut) {}

    @Override
    public Finding judge(UpdateResult result) {
        return new Finding(
                result instanceof UpdateResult.Failed failed
                        ? new Verdict(Verdict.Outcome.FAILED, failed.reason())
                        : Verdict.UPDATED,
                Optional.empty());
    }

    @Override
    public Optional<SimulationResult> details(Verdict verdict, long totalNanos) {
        return Optional.empty();
    }

    private void receive(byte[] request) {
        Service service = Service.withId(request[0] & 0xFF).orElse(Service.TESTER_PRESENT);
        if (busy || service == Service.TESTER_PRESENT) {
            return;
        }
        Message response = new Message().u8(service.id() + Service.RESPONSE_OFFSET);
        int subFunction = (int) field(request, 1, 1);
        switch (service) {
            case READ_DATA -> response.u16(Identifiers.UPDATE_STATUS).bytes(status().toBytes());
            case SECURITY_ACCESS ->
                response.u8(subFunction).bytes(new byte[subFunction == Identifiers.REQUEST_SEED ? Integer.BYTES : 0]);
            case ROUTINE_CONTROL ->
                response.u8(subFunction).u16(Identifiers.CHECK_MEMORY).u8(Identifiers.ROUTINE_CORRECT);
            case REQUEST_DOWNLOAD -> {
                state = UpdateStatus.State.UPDATING;
                lastCounter = 0;
                patchOffset = filler.recordOffset((int) Math.min(filler.blocks().size(), field(request, 3, 4)))
                        - filler.preambleBytes();
                // No length of its own: the gateway then uses the link's.
                response.u8(0).u16(0);
            }
            case ECU_RESET -> {
                state = UpdateStatus.State.RUNNING;
                response.u8(subFunction);
            }
            default -> response.bytes(request, 1, Math.min(1, request.length - 1));
        }
        boolean newChunk = service == Service.TRANSFER_DATA && subFunction != lastCounter;
        int chunkBytes = newChunk ? request.length - 2 : 0;
        lastCounter = newChunk ? subFunction : lastCounter;
        patchOffset += chunkBytes;
        answerAfter(
                Math.round((double) workNanos * chunkBytes / filler.bytes().length),
                link.p2Nanos(),
                response.toBytes());
    }

    private static long field(byte[] request, int offset, int length) {
        return request.length < offset + length ? 0 : Message.number(request, offset, length);
    }

    private UpdateStatus status() {
        int done = (int) IntStream.rangeClosed(1, filler.blocks().size())
                .filter(record -> filler.recordOffset(record) <= patchOffset)
                .count();
        return new UpdateStatus(state, done, state == UpdateStatus.State.NO_IMAGE ? 0 : filler.id());
    }

    private void answerAfter(long nanos, long deadlineNanos, byte[] response) {
        long noticeNanos = deadlineNanos * 4 / 5;
        busy = true;
        clock.schedule(Math.min(nanos, noticeNanos), () -> {
            if (nanos > noticeNanos) {
                transport.send(NegativeCode.RESPONSE_PENDING.responseTo(Service.TRANSFER_DATA.id()), sent -> {});
                answerAfter(nanos - noticeNanos, link.p2StarNanos(), response);
            } else {
                busy = false;
                transport.send(response, sent -> {});
            }
        });
    }
}
