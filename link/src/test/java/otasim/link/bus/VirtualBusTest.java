package otasim.link.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static otasim.link.Links.MS;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import otasim.link.Bench;
import otasim.link.Links;
import otasim.link.bus.BusEvent.Fate;
import otasim.link.bus.BusEvent.FrameSent;
import otasim.link.can.CanFrame;
import otasim.link.can.FramePort;

class VirtualBusTest {
    private static final CanFrame REQUEST = Links.frame("7E0#0011223344556677");
    private static final BusSettings FAST = BusSettings.of(500_000);

    private final List<CanFrame> heard = new ArrayList<>();
    private int completed;

    private Bench stream(BusSettings settings, int frames, long seed) {
        Bench bench = new Bench(Links.PUBLISHED.withBus(settings), seed);
        bench.bus.attach(0x7E0, false).onFrame(heard::add);
        FramePort sender = bench.bus.attach(0x7E8, false);
        for (int i = 0; i < frames; i++) {
            sender.send(REQUEST, () -> completed++);
        }
        bench.clock.runAll();
        return bench;
    }

    private static List<FrameSent> withFate(Bench bench, Fate fate) {
        return bench.sent.stream().filter(sent -> sent.fate() == fate).toList();
    }

    @Test
    void aTenthOfAFastBusCostsAsMuchAsASlowOne() {
        assertThat(stream(FAST.withShare(0.1), 2, 1).sent)
                .isEqualTo(stream(BusSettings.of(50_000), 2, 1).sent)
                .containsExactly(
                        new FrameSent(REQUEST, 0, 2_220_000, Fate.DELIVERED),
                        new FrameSent(REQUEST, 2_220_000, 2_220_000, Fate.DELIVERED));
    }

    @Test
    void anFdFrameSendsItsDataPhaseAtTheDataRate() {
        Bench bench = new Bench(Links.FD.withBus(FAST.withDataBitRate(2_000_000)));
        bench.play(MS, "7E0##1" + "00".repeat(64));

        assertThat(bench.sent.get(0).durationNanos()).isEqualTo(30 * 2000 + 549 * 500);
    }

    @Test
    void aPortHearsOnlyItsOwnIdInItsOwnWidth() {
        Bench bench = new Bench(Links.ISO_TP);
        bench.bus.attach(0x7E0, false).onFrame(heard::add);
        bench.play(MS, "7E1#01", "000007E0#02", "7E0#03");

        assertThat(heard).containsExactly(Links.frame("7E0#03"));
    }

    @Test
    void aSenderThatLosesPowerInMidFrameDeliversNothing() {
        Bench bench = new Bench(Links.PUBLISHED);
        bench.bus.attach(0x7E0, false).onFrame(heard::add);
        FramePort sender = bench.bus.attach(0x7E8, false);
        sender.send(REQUEST, () -> completed++);
        sender.send(REQUEST, () -> completed++);
        bench.pass(MS);
        sender.close();
        bench.play(10 * MS, "7E0#01");

        assertThat(heard).containsExactly(Links.frame("7E0#01"));
        assertThat(completed).isZero();
    }

    @Test
    void backgroundTrafficThatWinsArbitrationTakesItsLoadAway() {
        BusSettings loaded = FAST.withBackground(
                List.of(new BackgroundMessage(0x100, false, 8, MS), new BackgroundMessage(0x200, false, 8, MS)));
        Bench bench = stream(loaded, 1000, 1);

        assertThat(bench.clock.nowNanos() / 1e6).isCloseTo(222 / (1 - 0.444), within(1.0));
        assertThat(bench.clock.nowNanos() / 1e6).isCloseTo(loaded.meanFrameNanos(REQUEST) / 1e3, within(1.0));
        assertThat(heard).hasSize(1000);
        for (int i = 1; i < bench.sent.size(); i++) {
            assertThat(bench.sent.get(i).startNanos())
                    .isEqualTo(bench.sent.get(i - 1).endNanos());
        }
    }

    @Test
    void backgroundTrafficThatLosesArbitrationWaits() {
        Bench bench = stream(FAST.withBackground(List.of(new BackgroundMessage(0x7FF, false, 8, MS))), 100, 1);

        assertThat(bench.clock.nowNanos()).isEqualTo(100 * 222_000);
    }

    @Test
    void backgroundTrafficOfAnIdleSpellIsToldInOrderAndKeepsNoTimerAlive() {
        Bench bench = new Bench(
                Links.PUBLISHED.withBus(FAST.withBackground(List.of(new BackgroundMessage(0x100, false, 8, 10 * MS)))));
        bench.pass(1000 * MS);
        bench.play(MS, "7E0#01");

        assertThat(withFate(bench, Fate.BACKGROUND)).hasSize(100);
        assertThat(bench.sent).extracting(FrameSent::endNanos).isSorted();
        assertThat(bench.clock.nextDueNanos()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void framesFromAnotherProcessWaitOnlyUpToALimitAndOnlyIfSomeoneWantsThem() {
        Bench bench = new Bench(Links.PUBLISHED);
        bench.bus.attach(0x7E0, false).onFrame(heard::add);
        long taken = IntStream.range(0, 11_000)
                .filter(i -> bench.bus.acceptFromFarEnd(REQUEST, false))
                .count();
        assertThat(bench.bus.acceptFromFarEnd(Links.frame("100#00"), false)).isTrue();
        bench.clock.runAll();

        assertThat(taken).as("one on the wire, and those that wait").isEqualTo(1 + 10_000);
        assertThat(heard).hasSize(10_001);
        assertThat(bench.clock.nowNanos()).isEqualTo(taken * 2_220_000);
    }

    @Test
    void eachKindOfBackgroundFrameTakesItsOwnTimeOnAnFdBus() {
        BusSettings bus = FAST.withDataBitRate(2_000_000)
                .withBackground(List.of(
                        new BackgroundMessage(1, false, 8, 10 * MS),
                        new BackgroundMessage(2, false, true, true, 64, 10 * MS),
                        new BackgroundMessage(3, false, true, false, 64, 10 * MS)));

        // 111 bits of 2 us; 30 of 2 us and 549 of 0.5 us; the same 579, all of 2 us.
        assertThat(withFate(stream(bus, 200, 1), Fate.BACKGROUND).stream()
                        .map(sent -> sent.frame().toString().substring(0, 6).replaceAll("(?<!#)#\\w.*", "#") + " "
                                + (sent.endNanos() - sent.startNanos()))
                        .distinct())
                .containsExactlyInAnyOrder("001# 222000", "002##1 334500", "003##0 1158000");
        assertThat(bus.backgroundLoad()).isBetween(0.171449, 0.171451);
    }

    @Test
    void anOverloadedBusIsRefused() {
        assertThatThrownBy(() ->
                        BusSettings.of(50_000).withBackground(List.of(new BackgroundMessage(1, false, 8, 2 * MS))))
                .hasMessageStartingWith("background traffic needs 111.0 % of the bus");
    }

    @Test
    void anErroredFrameCostsTimeAndIsSentAgain() {
        Bench bench = stream(FAST.withFrameErrorRate(0.2), 2000, 1);
        int errors = withFate(bench, Fate.ERRORED).size();

        assertThat(errors).isBetween(420, 580);
        assertThat(heard).hasSize(2000);
        assertThat(bench.clock.nowNanos()).isEqualTo((2000L * 111 + errors * 125L) * 2000);
    }

    @Test
    void faultsReachTheReceiverButNotTheSenderAndFollowTheSeed() {
        BusSettings faulty = FAST.withFaults(new FrameFaults(0.1, 0.2, 0.3));
        Bench bench = stream(faulty, 2000, 7);
        int lost = withFate(bench, Fate.LOST).size();
        int duplicated = withFate(bench, Fate.DUPLICATE).size();

        assertThat(completed).isEqualTo(2000);
        assertThat(lost).isBetween(150, 250);
        assertThat(duplicated).isBetween(330, 470);
        assertThat(heard).hasSize(2000 - lost + duplicated);
        assertThat(heard)
                .filteredOn(frame -> !frame.equals(REQUEST))
                .hasSizeBetween(520, 680)
                .hasSameSizeAs(withFate(bench, Fate.CORRUPTED));
        assertThat(bench.sent).isEqualTo(stream(faulty, 2000, 7).sent).isNotEqualTo(stream(faulty, 2000, 8).sent);
        assertThat(faulty.isTimeInvariant()).isFalse();
        assertThat(FAST.isTimeInvariant()).isTrue();
    }
}
