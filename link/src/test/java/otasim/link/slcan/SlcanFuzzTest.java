package otasim.link.slcan;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import otasim.link.Links;
import otasim.link.can.CanFrame;
import otasim.link.clock.VirtualClock;

class SlcanFuzzTest {
    @FuzzTest
    void anyBytesMeanTheSameHoweverTheyAreSplit(byte[] input) {
        RecordedWire whole = new RecordedWire();
        new AdapterSession(whole, whole, () -> 0).received(ByteBuffer.wrap(input));

        RecordedWire split = new RecordedWire();
        RecordedWire heard = new RecordedWire();
        AdapterSession adapter = new AdapterSession(split, split, () -> 0);
        VirtualClock clock = new VirtualClock();
        HostSession host = new HostSession(heard, heard, clock, clock::nowNanos, Links.FD.bus(), warning -> {});
        for (int i = 0; i < input.length; i++) {
            adapter.received(ByteBuffer.wrap(input, i, 1));
            host.received(ByteBuffer.wrap(input, i, 1));
        }

        assertThat(split.written).hasToString(whole.written.toString());
        assertThat(split.carried).isEqualTo(whole.carried).isSubsetOf(heard.carried);
        assertThat(heard.carried)
                .allSatisfy(frame ->
                        assertThat(FrameLine.parse(FrameLine.format(frame))).contains(frame));
    }

    /** The input is a script of replies, pauses and frames to send. */
    @FuzzTest
    void whateverAnAdapterRepliesFramesLeaveInOrderAndNoneIsStuck(byte[] input) {
        List<String> replies = List.of("z\r", "\r", "V1013\r", LineSplitter.REFUSAL);
        VirtualClock clock = new VirtualClock();
        RecordedWire wire = new RecordedWire();
        HostSession host = new HostSession(wire, wire, clock, clock::nowNanos, Links.FD.bus(), warning -> {});
        int frames = 0;
        for (byte move : Arrays.copyOf(input, Math.min(input.length, 1_000))) {
            switch (move & 7) {
                case 0, 1, 2, 3 -> RecordedWire.feed(host, replies.get(move & 3));
                case 4 -> clock.runUntil(clock.nowNanos() + (1L << ((move & 0xFF) >> 3)));
                default -> host.forward(new CanFrame(frames++, false, false, new byte[0]));
            }
        }
        clock.runAll();

        List<Integer> ids = Stream.of(wire.written.toString().split("\r"))
                .flatMap(line -> FrameLine.parse(line).stream())
                .map(CanFrame::id)
                .toList();
        assertThat(ids).isSorted();
        assertThat(ids.stream().distinct()).hasSize(frames);
    }
}
