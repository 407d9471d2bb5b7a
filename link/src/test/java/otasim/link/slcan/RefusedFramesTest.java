package otasim.link.slcan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.link.Links;
import otasim.link.can.FramePort;
import otasim.link.profile.LinkProfile;
import otasim.link.slcan.FaultyAdapter.Manner;

class RefusedFramesTest {
    private static final long MS = Links.MS;
    /** Shorter than a frame on each of the links. */
    private static final long QUICK_NANOS = 200_000;

    private static final List<Manner> REFUSING = List.copyOf(EnumSet.complementOf(EnumSet.of(Manner.NEVER_SPEAKS)));

    static List<Manner> refusing() {
        return REFUSING;
    }

    /** Silence proves nothing within a millisecond, so an adapter that only refuses cannot keep up with a faster link. */
    static Stream<Arguments> linksAndAdaptersThatKeepUp() {
        return Stream.of(Links.PUBLISHED, Links.ISO_TP, Links.FD)
                .flatMap(link -> REFUSING.stream()
                        .filter(manner -> manner != Manner.ONLY_REFUSES || link.equals(Links.PUBLISHED))
                        .map(manner -> Arguments.of(Named.of(link.name(), link), manner)));
    }

    private static List<Integer> numbers(int end) {
        return IntStream.range(0, end).boxed().toList();
    }

    @ParameterizedTest
    @MethodSource("linksAndAdaptersThatKeepUp")
    void oneRefusalInAHundredCostsUnderATenthInTime(LinkProfile link, Manner manner) {
        FaultyAdapter neverWaitedFor = new FaultyAdapter(link, Manner.NEVER_SPEAKS, QUICK_NANOS);
        FaultyAdapter faulty = new FaultyAdapter(link, manner, QUICK_NANOS);
        faulty.refuses = number -> number % 100 == 0;

        assertThat(faulty.streamChunks(200)).isLessThan(neverWaitedFor.streamChunks(200) * 11 / 10);
        assertThat(faulty.onBus).isEqualTo(neverWaitedFor.onBus);
        assertThat(faulty.offeredFrames - faulty.onBus.size()).isGreaterThanOrEqualTo(10);
    }

    @ParameterizedTest
    @MethodSource("refusing")
    void framesReachTheBusOnceAndInOrderHoweverSlowTheAdapter(Manner manner) {
        for (int seed = 0; seed < 20; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, manner, random.nextLong(30 * MS));
            adapter.refuses = number -> random.nextInt(5) == 0;
            adapter.sendNumbered(0, 1_000);

            assertThat(adapter.numbersOnBus()).as("seed %d", seed).isEqualTo(numbers(1_000));
        }
    }

    @Test
    void aFrameCountsAsSentOnlyWhenASlowAdapterHasBeenGivenIt() {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, Manner.ACKNOWLEDGES_WITH_Z, 100 * MS);
        long[] leftNanos = new long[37];
        FramePort port = adapter.host.attach(0x7E8, false);
        for (int i = 0; i < leftNanos.length; i++) {
            int index = i;
            port.send(Links.frame("7E0#00"), () -> leftNanos[index] = adapter.clock.nowNanos());
        }
        adapter.clock.runAll();

        assertThat(leftNanos[36]).isEqualTo(adapter.onBusNanos.get(36) - adapter.oneWayNanos);
    }

    @ParameterizedTest
    @MethodSource("refusing")
    void aRepeatDoesNotShortenTheGapToTheNextFrame(Manner manner) {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, manner, 2 * MS);
        adapter.refuses = number -> number == 1;
        FramePort port = adapter.host.attach(0x7E8, false);
        port.send(
                Links.frame("7E0#21"),
                () -> adapter.clock.schedule(10 * MS, () -> port.send(Links.frame("7E0#22"), () -> {})));
        adapter.clock.runAll();

        assertThat(adapter.onBusNanos.get(1) - adapter.onBusNanos.get(0)).isBetween(10 * MS, 11 * MS);
    }

    @ParameterizedTest
    @MethodSource("refusing")
    void aFrameIsGivenUpAfterTenTriesAndTheLogBlamesTheAdapter(Manner manner) {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, manner, QUICK_NANOS);
        adapter.refuses = number -> number <= TransmitQueue.MAX_TRIES;
        adapter.sendNumbered(0, 3);

        assertThat(adapter.numbersOnBus()).containsExactly(1, 2);
        assertThat(adapter.warnings).hasSize(2).startsWith("refused a frame, which is sent again (1 so far)");
        assertThat(adapter.warnings.get(1))
                .startsWith("refused the frame 7E0#0000000000000000 10 times, so the ECU never");
    }

    @ParameterizedTest
    @MethodSource("refusing")
    void anAdapterThatWasResetIsOpenedAgainAndLosesNothing(Manner manner) {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, manner, QUICK_NANOS);
        adapter.sendNumbered(0, 5);
        adapter.channelIsOpen = false;
        adapter.sendNumbered(5, 5);

        assertThat(adapter.numbersOnBus()).isEqualTo(numbers(10));
    }

    @ParameterizedTest
    @EnumSource
    void aSoundAdapterIsSoonNoLongerWaitedFor(Manner manner) {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, manner, 4 * MS);
        adapter.sendNumbered(0, manner == Manner.NEVER_SPEAKS ? 0 : TransmitQueue.FRAMES_TO_EARN_TRUST);

        assertThat(adapter.sendNumbered(0, 1_000)).isLessThan(1_000 * MS / 3);
        assertThat(adapter.warnings).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("refusing")
    void aTrustedAdapterLosesOneFrameRatherThanReorderItAndIsThenWaitedFor(Manner manner) {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, manner, 4 * MS);
        adapter.refuses = number -> number >= 600 && number % 100 == 0;
        adapter.sendNumbered(0, 2_000);

        assertThat(adapter.numbersOnBus())
                .isEqualTo(
                        numbers(2_000).stream().filter(number -> number != 599).toList());
        assertThat(adapter.warnings.get(0)).startsWith("refused a frame after later ones had left");
    }

    @ParameterizedTest
    @MethodSource("refusing")
    void aRefusalThatComesLateStillMeansTheOnlyFrameThatIsOut(Manner manner) {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, manner, QUICK_NANOS);
        adapter.oneWayNanos = 20 * MS;
        adapter.refuses = number -> number == 1;
        adapter.sendNumbered(0, 1);

        assertThat(adapter.numbersOnBus()).containsExactly(0);
    }

    @Test
    void repliesThatComeAfterTheirTimeoutAreNotCountedForLaterFrames() {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, Manner.ACKNOWLEDGES_WITH_Z, QUICK_NANOS);
        adapter.sendNumbered(0, 1);
        adapter.oneWayNanos = 260 * MS;
        adapter.clock.schedule(499 * MS, () -> adapter.oneWayNanos = 30 * MS);
        adapter.refuses = number -> number == 3;
        adapter.sendNumbered(1, 4);

        assertThat(adapter.numbersOnBus()).isEqualTo(numbers(5));
    }

    @Test
    void whenTheWireEndsItsSendersGoOnUnlessTheirPortIsClosed() {
        FaultyAdapter adapter = new FaultyAdapter(Links.ISO_TP, Manner.ACKNOWLEDGES_WITH_Z, 100 * MS);
        List<String> sent = new ArrayList<>();
        FramePort kept = adapter.host.attach(0x7E8, false);
        FramePort closed = adapter.host.attach(0x7E9, false);
        kept.send(Links.frame("7E0#01"), () -> sent.add("written"));
        kept.send(Links.frame("7E0#02"), () -> sent.add("lost"));
        closed.send(Links.frame("7E1#03"), () -> sent.add("closed"));
        adapter.clock.runUntil(adapter.clock.nowNanos() + 10 * MS);
        assertThat(sent).containsExactly("written");

        closed.close();
        adapter.hangUp("unplugged");
        adapter.clock.runAll();
        assertThat(sent).containsExactly("written", "lost");
        assertThat(adapter.onBus).hasSize(1);
    }
}
