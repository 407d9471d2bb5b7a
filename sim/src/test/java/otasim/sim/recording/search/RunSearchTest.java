package otasim.sim.recording.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.ecu.install.MemoryRange;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.BusMeasures;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Erase;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.Finding;
import otasim.sim.recording.FlowControl;
import otasim.sim.recording.Gaps;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.recording.Recording;
import otasim.sim.recording.Segmentation;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.recording.TimedMessage;

/** Tidy runs on every kind of link, alone and in company. */
class RunSearchTest {
    private static final long MS = SyntheticBus.MS;
    private static final byte[] IMAGE = SyntheticBus.image(3_000);

    private final SyntheticBus bus = new SyntheticBus();

    private static Connection.Can can(ProgrammingRun run) {
        return (Connection.Can) run.connection();
    }

    private static List<SyntheticBus.Stamped> together(SyntheticBus... buses) {
        return Arrays.stream(buses)
                .flatMap(each -> each.frames.stream())
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static SyntheticBus ecuAt(int requestId, int responseId) {
        SyntheticBus other = new SyntheticBus();
        other.requestId = requestId;
        other.responseId = responseId;
        return other;
    }

    static IntStream seeds() {
        return IntStream.range(0, 40);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void anyLinkIsFoundAmongRandomTrafficWithItsSettingsAndTimes(int seed) {
        Random random = new Random(seed * 7_919L);
        if (random.nextBoolean()) {
            bus.requestId = 0x18DA10F1;
            bus.responseId = 0x18DAF110;
            bus.functionalId = 0x18DB33F1;
        }
        if (random.nextBoolean()) {
            bus.requestAddress = random.nextInt(0xD0);
            bus.responseAddress = random.nextInt(256);
        }
        bus.fd = random.nextBoolean();
        bus.padding = random.nextBoolean() ? -1 : random.nextInt(256);
        bus.blockSize = random.nextInt(3) * 4;
        bus.blockLength = 70 + random.nextInt(random.nextBoolean() ? 300 : 5_000);
        byte[] image = SyntheticBus.image(2 * bus.blockLength + random.nextInt(4_000));
        bus.run(image);
        List<SyntheticBus.Stamped> frames = together(bus);
        for (int i = 0; i < 5_000; i++) {
            byte[] data = new byte[8];
            random.nextBytes(data);
            frames.add(new SyntheticBus.Stamped(
                    9_000 * MS + i * MS, "can0", new CanFrame(0x100 + i % 20, false, false, data)));
        }

        Recording recording = SyntheticBus.search(frames);

        assertThat(recording.findings()).isEmpty();
        assertThat(recording.runs()).singleElement().satisfies(run -> {
            bus.check(run, image);
            assertThat(run.findings()).isEmpty();
            assertThat(can(run).ids()).isEqualTo(new CanIds(bus.requestId, bus.responseId, bus.requestId > 0x7FF));
            assertThat(can(run).functionalIds()).hasSize(1);
            assertThat(can(run).tester().addressByte().orElse(-1)).isEqualTo(bus.requestAddress);
            assertThat(can(run).ecu().addressByte().orElse(-1)).isEqualTo(bus.responseAddress);
            assertThat(can(run).tester().padding().orElse(-1)).isEqualTo(bus.padding);
            assertThat(can(run).tester().fd()).isEqualTo(bus.fd);
            assertThat(run.ecuFlowControl()).contains(new FlowControl(bus.blockSize, 0));
            assertThat(run.image().get(0).usedBlockLength()).isEqualTo(bus.blockLength);
            assertThat(run.image().get(0).grantedBlockLength()).hasValue(bus.blockLength);
            assertThat(run.erases())
                    .extracting(Erase::range)
                    .containsExactly(Optional.of(new MemoryRange(SyntheticBus.ADDRESS, image.length)));
            assertThat((long) can(run).bus().otherTraffic().count())
                    .isCloseTo(run.phases().totalNanos() / MS, within(1L));
        });
    }

    @Test
    void anExchangeGivesEachWaitThatAFitNeeds() {
        bus.blockSize = 8;
        bus.stMinMillis = 1;
        bus.frameGapNanos = 1_200_000;
        ProgrammingRun run = bus.run(IMAGE).onlyRun();

        Exchange block = run.image().get(0).blocks().get(3).exchange();
        Exchange before = run.exchanges().get(run.exchanges().indexOf(block) - 1);
        Segmentation frames = block.request().segmentation();
        assertThat(frames.flowControl()).contains(new FlowControl(8, MS));
        assertThat(List.of(frames.beforeFlowControl(), frames.afterFlowControl(), frames.betweenFrames()))
                .extracting(Gaps::count, gaps -> gaps.meanWaitNanos(bus.rates))
                .containsExactly(tuple(5, 60_000.0), tuple(5, 160_000.0), tuple(31, 1_200_000.0));
        assertThat(frames.consecutiveFrames().plus(frames.beforeFlowControl()).nanos())
                .isEqualTo(block.request().lastFrameNanos() - block.startNanos());
        assertThat(block.startNanos()
                        - before.endNanos()
                        - bus.rates.wireNanos(block.request().firstFrameBits()))
                .isEqualTo(1_300_000);
        TimedMessage answer = block.answer().orElseThrow();
        assertThat(answer.firstFrameNanos()
                        - block.request().lastFrameNanos()
                        - bus.rates.wireNanos(answer.firstFrameBits()))
                .isEqualTo(2 * MS);

        Exchange erase = run.erases().get(0).exchange();
        assertThat(erase.pendingCount()).isEqualTo(1);
        assertThat(erase.pending().orElseThrow().firstNanos() - erase.request().lastFrameNanos())
                .isBetween(20 * MS, 21 * MS);
        assertThat(run.exchanges())
                .filteredOn(Exchange::functional)
                .extracting(Exchange::serviceId, Exchange::isAccepted)
                .containsExactly(tuple(0x10, true), tuple(0x85, false), tuple(0x10, true));
        Exchange vin = run.exchanges().get(1);
        assertThat(vin.answer().orElseThrow().segmentation().beforeFlowControl().meanWaitNanos(bus.rates))
                .isEqualTo(160_000);
        assertThat(run.testerFlowControl()).contains(new FlowControl(0, 0));
    }

    @ParameterizedTest
    @ValueSource(ints = {0x700, 0x123})
    void aMakersOwnFunctionalIdIsRecognised(int id) {
        bus.functionalId = id;
        ProgrammingRun run = bus.run(IMAGE).onlyRun();
        bus.check(run, IMAGE);
        assertThat(can(run).functionalIds()).containsExactly(Integer.toHexString(id));
    }

    @Test
    void ecusThatAreFlashedInLockStepKeepTheirOwnAnswers() {
        SyntheticBus twin = ecuAt(0x715, 0x701);
        for (SyntheticBus each : List.of(bus, twin.pause(100_000))) {
            each.ask("1002", MS, "5002003201F4");
            each.download(0, IMAGE);
        }
        assertThat(SyntheticBus.search(together(bus, twin)).runs())
                .extracting(run -> can(run).ids(), ProgrammingRun::imageBytes)
                .containsExactly(
                        tuple(new CanIds(0x714, 0x77E, false), 3_000L), tuple(new CanIds(0x715, 0x701, false), 3_000L));
    }

    @Test
    void ecusBehindOneTesterIdAreToldApartByTheirAddressBytes() {
        List<SyntheticBus> ecus = List.of(ecuAt(0x6F1, 0x612), ecuAt(0x6F1, 0x640));
        for (SyntheticBus each : ecus) {
            each.requestAddress = each.responseId & 0xFF;
            each.responseAddress = 0xF1;
            each.ask("1002", each.requestAddress * MS / 10, "5002003201F4");
            each.download(0, SyntheticBus.image(each.responseId));
        }
        assertThat(SyntheticBus.search(together(ecus.get(0), ecus.get(1))).runs())
                .extracting(
                        run -> can(run).ids().response(),
                        run -> run.image().get(0).content((byte) 0))
                .containsExactlyInAnyOrder(
                        tuple(0x612, SyntheticBus.image(0x612)), tuple(0x640, SyntheticBus.image(0x640)));
    }

    @Test
    void theSameIdsOnTwoChannelsAreTwoEcus() {
        SyntheticBus other = new SyntheticBus();
        other.channel = "can1";
        byte[] otherImage = SyntheticBus.image(2_000);
        List<ProgrammingRun> runs = SyntheticBus.search(
                        together(bus.run(IMAGE), other.pause(MS).run(otherImage)))
                .runs();
        assertThat(runs)
                .hasSize(2)
                .allSatisfy(
                        run -> assertThat(can(run).bus().otherTraffic().count()).isZero());
        bus.check(runs.get(0), IMAGE);
        other.check(runs.get(1), otherImage);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 500, 3_000, 100_000})
    void runsInARowAreToldApartHoweverShortThePause(long pauseMillis) {
        SyntheticBus second = new SyntheticBus();
        second.nowNanos = bus.run(IMAGE).nowNanos + pauseMillis * MS;
        List<ProgrammingRun> runs =
                SyntheticBus.search(together(bus, second.run(IMAGE))).runs();
        assertThat(runs).hasSize(2);
        bus.check(runs.get(0), IMAGE);
        second.check(runs.get(1), IMAGE);
    }

    @Test
    void aSecondRunWithAnotherOpeningStartsAfterTheLongestPause() {
        long firstEnd = bus.run(IMAGE).nowNanos;
        long secondStart = bus.pause(2_000 * MS).ask("22F186", MS, "62F18601");
        bus.ask("1002", MS, "5002003201F4");
        bus.download(0, IMAGE);
        assertThat(SyntheticBus.search(bus.frames).runs())
                .extracting(
                        ProgrammingRun::startNanos,
                        run -> run.startNanos() + run.phases().totalNanos())
                .containsExactly(tuple(bus.borders[0], firstEnd), tuple(secondStart, bus.nowNanos));
    }

    @Test
    void anEcuIsNotChargedForTheTimeInWhichAnotherIsFlashed() {
        SyntheticBus second = ecuAt(0x715, 0x77F);
        long start = bus.preamble();
        bus.download(0, IMAGE);
        second.nowNanos = bus.nowNanos;
        long secondStart = second.ask("1002", MS, "5002003201F4");
        second.download(0, IMAGE);
        second.askAll("1181", "");
        assertThat(SyntheticBus.search(together(bus, second)).runs())
                .extracting(
                        ProgrammingRun::startNanos,
                        run -> run.startNanos() + run.phases().totalNanos())
                .containsExactly(tuple(start, bus.nowNanos), tuple(secondStart, second.nowNanos));
    }

    @Test
    void earlierReadsALoggersPollingAndTesterPresentsAreNoPartOfTheRun() {
        bus.ask("22F188", MS, "62F18801");
        bus.pause(8_000 * MS);
        Runnable polling = () -> IntStream.range(0, 50).forEach(i -> {
            bus.pause(100 * MS).ask("22F40D", MS, "62F40D00");
            bus.askAll("3E80", "");
        });
        polling.run();
        bus.run(IMAGE);
        polling.run();
        bus.check(bus.onlyRun(), IMAGE);
    }

    @Test
    void longFixedWaitsStayInsideTheRun() {
        long start = bus.preamble();
        bus.ask("3101FF00", 90_000 * MS, "7101FF00");
        bus.pause(20_000 * MS).download(0, IMAGE);
        bus.ask("1101", MS, "5101");
        bus.pause(10_000 * MS).askAll("14FFFFFF", "54");
        ProgrammingRun run = bus.onlyRun();
        assertThat(run.phases().totalNanos()).isEqualTo(bus.nowNanos - start);
        assertThat(run.erases().get(0).exchange().pendingCount()).isEqualTo(45);
    }

    @ParameterizedTest
    @CsvSource({
        "125000, 125000",
        "250000, 250000",
        "500000, 500000",
        "1000000, 1000000",
        "500000, 2000000",
        "500000, 4000000",
        "1000000, 5000000"
    })
    void framesThatAreSentBackToBackGiveTheBitRate(int nominal, int data) {
        bus.rates = new BitRates(nominal, data);
        bus.fd = data > nominal;
        BusMeasures measured =
                can(bus.run(SyntheticBus.image(20_000)).onlyRun()).bus();
        assertThat(measured.rates()).contains(bus.rates);
        assertThat(measured.rateSource()).isEqualTo(BusMeasures.RateSource.INFERRED);
    }

    @Test
    void quickFlowControlsAndAShortGapDoNotHideTheRate() {
        bus.blockSize = 8;
        bus.ecuFlowNanos = 46_000;
        bus.frameGapNanos = 30_000;
        assertThat(can(bus.run(IMAGE).onlyRun()).bus().rates()).contains(bus.rates);
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void randomPausesGiveNoRate(int seed) {
        Random random = new Random(seed);
        long[] nanos = {0};
        bus.padding = -1;
        bus.run(SyntheticBus.image(20_000))
                .frames
                .replaceAll(seen -> new SyntheticBus.Stamped(
                        nanos[0] += 1_000L * (200 + random.nextInt(100 << seed)), "can0", seen.frame()));
        assertThat(can(bus.onlyRun()).bus().rates()).isEmpty();
    }

    /** Some of these gaps make the frames just as far apart as those of a slower bus. */
    @ParameterizedTest
    @ValueSource(longs = {100, 228, 700, 930, 1_200, 2_070})
    void aTesterThatPausesBetweenFramesLeavesTheRateUnknownRatherThanWrong(long gapMicros) {
        bus.frameGapNanos = gapMicros * 1_000;
        bus.ecuFlowNanos = bus.frameGapNanos;
        bus.testerFlowNanos = bus.frameGapNanos;
        BusMeasures measured = can(bus.run(IMAGE).onlyRun()).bus();
        assertThat(measured.rateSource()).isEqualTo(BusMeasures.RateSource.UNKNOWN);
        assertThat(measured.slowestPossibleRate().orElseThrow()).isBetween(50_000, 500_000);
    }

    @Test
    void millisecondTimestampsStillGiveTheRateOfAFullBusAndTheLoadOfOtherTraffic() {
        bus.blockLength = 2_050;
        bus.run(SyntheticBus.image(20_000))
                .frames
                .replaceAll(seen -> new SyntheticBus.Stamped(seen.nanos() / MS * MS, "can0", seen.frame()));
        CanFrame cyclic = new CanFrame(0x100, false, false, new byte[8]);
        for (long nanos = 0; nanos < bus.nowNanos; nanos += 25 * MS) {
            bus.frames.add(new SyntheticBus.Stamped(nanos, "can0", cyclic));
        }
        ProgrammingRun run = bus.onlyRun();
        BusMeasures measured = can(run).bus();
        assertThat(measured.rates()).contains(bus.rates);
        assertThat(measured.resolutionNanos()).isEqualTo(MS);
        assertThat(measured.otherLoad(bus.rates)).isCloseTo(0.0101, within(0.0003));
        assertThat(run.findings()).extracting(Finding::kind).containsExactly(Finding.Kind.COARSE_TIMESTAMPS);
    }
}
