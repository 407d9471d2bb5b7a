package otasim.link.slcan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import otasim.link.ChunkStream;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.can.FramePort;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Role;
import otasim.link.wire.Wire;

/** A host and an ECU on a virtual clock, with a synthetic adapter between them that refuses the frames that a test picks. */
final class FaultyAdapter implements Wire {
    /** What an adapter says when it does not refuse. */
    enum Manner {
        ACKNOWLEDGES_WITH_Z,
        ACKNOWLEDGES_WITH_CR,
        ONLY_TELLS_ITS_VERSION,
        ONLY_REFUSES,
        NEVER_SPEAKS
    }

    final VirtualClock clock = new VirtualClock();
    final List<String> warnings = new ArrayList<>();
    final List<CanFrame> onBus = new ArrayList<>();
    final List<Long> onBusNanos = new ArrayList<>();
    final Sessions host;
    /** Is asked with the number of each frame that is offered, from 1, repeats included. */
    IntPredicate refuses = number -> false;

    int offeredFrames;
    boolean channelIsOpen;
    long oneWayNanos;

    private final LinkProfile link;
    private final Manner manner;
    private final VirtualBus ecuBus;
    private final SlcanSession session;
    private final LineSplitter lines = new LineSplitter(this::obey);

    FaultyAdapter(LinkProfile link, Manner manner, long roundTripNanos) {
        this.link = link;
        this.manner = manner;
        oneWayNanos = roundTripNanos / 2;
        ecuBus = new VirtualBus(clock, link.bus(), 1, EventSink.NONE);
        ecuBus.onFrameForFarEnd(frame -> say(FrameLine.format(frame) + "\r"));
        host = new Sessions(clock, new VirtualBus(clock, link.bus(), 1, EventSink.NONE), Role.ECU);
        session = host.join(new HostSession(this, host, clock, clock::nowNanos, link.bus(), warnings::add));
        clock.runAll();
    }

    /** Returns the time that so many chunks take, to an ECU that needs no time for them. */
    long streamChunks(int chunks) {
        CanIds ids = link.idsFor(0);
        ChunkStream.answer(clock, link.ecuTransport(clock, ecuBus.attach(ids.request(), ids.extended()), ids), 0);
        long startNanos = clock.nowNanos();
        CompletableFuture<Long> end = ChunkStream.start(
                clock, link.testerTransport(clock, host.attach(ids.response(), ids.extended()), ids), chunks);
        clock.runAll();
        assertThat(end).as("every chunk is answered").isCompleted();
        return end.join() - startNanos;
    }

    /** Sends frames that carry their own numbers, each as soon as the one before has left, and returns the time taken. */
    long sendNumbered(int first, int count) {
        long startNanos = clock.nowNanos();
        sendFrom(host.attach(0x7E8, false), first, first + count);
        clock.runAll();
        return onBusNanos.isEmpty() ? 0 : onBusNanos.get(onBusNanos.size() - 1) - startNanos;
    }

    List<Integer> numbersOnBus() {
        return onBus.stream()
                .map(frame -> ByteBuffer.wrap(frame.data()).getInt())
                .toList();
    }

    private static void sendFrom(FramePort port, int number, int end) {
        if (number < end) {
            byte[] data = ByteBuffer.allocate(8).putInt(number).array();
            port.send(new CanFrame(0x7E0, false, false, data), () -> sendFrom(port, number + 1, end));
        }
    }

    @Override
    public void write(String ascii) {
        clock.schedule(oneWayNanos, () -> lines.accept(StandardCharsets.US_ASCII.encode(ascii)));
    }

    @Override
    public void hangUp(String reason) {
        session.ended();
    }

    private void obey(String line) {
        Optional<CanFrame> frame = FrameLine.parse(line);
        if (frame.isPresent()) {
            offer(frame.get());
        } else if (line.equals("V")) {
            say(manner.compareTo(Manner.ONLY_REFUSES) < 0 ? "V1013\r" : "");
        } else if (line.matches(channelIsOpen ? "C" : "O|[SY]\\d")) {
            channelIsOpen = line.equals("O");
            say(manner.compareTo(Manner.ONLY_TELLS_ITS_VERSION) < 0 ? "\r" : "");
        } else {
            refuse();
        }
    }

    private void offer(CanFrame frame) {
        if (refuses.test(++offeredFrames) || !channelIsOpen) {
            refuse();
            return;
        }
        onBus.add(frame);
        onBusNanos.add(clock.nowNanos());
        say(manner == Manner.ACKNOWLEDGES_WITH_Z ? "z\r" : manner == Manner.ACKNOWLEDGES_WITH_CR ? "\r" : "");
        ecuBus.acceptFromFarEnd(frame, false);
    }

    private void refuse() {
        say(manner == Manner.NEVER_SPEAKS ? "" : LineSplitter.REFUSAL);
    }

    private void say(String text) {
        clock.schedule(oneWayNanos, () -> RecordedWire.feed(session, text));
    }
}
