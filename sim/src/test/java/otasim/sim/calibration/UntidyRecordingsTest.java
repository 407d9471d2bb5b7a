package otasim.sim.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static otasim.sim.recording.SyntheticBus.MS;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.link.can.CanFrame;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.recording.Recording;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.recording.TimedMessage;

/** What can still be told from recordings that lack something. */
class UntidyRecordingsTest {
    private static final int SMALL = 8_192;
    private static final int LARGE = 4 * SMALL;

    private final KnownEcu ecu = new KnownEcu();

    @ParameterizedTest
    @ValueSource(longs = {0, 4 * MS})
    void theFirstQuarterPredictsAllBlocks(long intoNextBlockNanos) {
        ecu.settings = bus -> bus.frameGapNanos = 400_000;
        SyntheticBus bus = ecu.record(LARGE);
        Recording whole = SyntheticBus.search(bus.frames);
        bus.frames.removeIf(frame -> frame.nanos() > ecu.blockEnds[ecu.blockEnds.length / 4 - 1] + intoNextBlockNanos);
        Fitted fitted = Fitted.to(bus);

        assertThat(fitted.result().bytes()).isEqualTo(LARGE / 4);
        assertThat(fitted.result().assumptions()).anyMatch(reason -> reason.contains("lacks the end"));
        assertThat(fitted.predict(whole).blocksNanos())
                .isCloseTo(Sample.of(whole, OptionalInt.empty()).blocksNanos(), withinPercentage(1));
    }

    @Test
    void whatIsLeftOfARunIsFittedWhereverItIsCut() {
        ecu.hasDriver = true;
        ecu.settings = bus -> bus.blockLength = 130;
        List<SyntheticBus.Stamped> frames = ecu.record(300).frames;
        List<Recording> cut = IntStream.range(1, frames.size())
                .filter(i -> i % (frames.get(i).frame().data()[0] < 0x10 ? 2 : 50) == 0)
                .boxed()
                .flatMap(i -> List.of(frames.subList(0, i), frames.subList(i, frames.size())).stream())
                .map(SyntheticBus::search)
                .filter(recording -> !recording.runs().isEmpty())
                .toList();

        assertThat(cut).hasSizeGreaterThan(20).allSatisfy(recording -> {
            Fitted fitted = Fitted.to(List.of(recording));
            assertThat((double) fitted.result().predicted().total())
                    .as("%s%n%s", fitted.result(), fitted.text("sequence.yaml"))
                    .isCloseTo((double) fitted.result().measured().total(), within(20.0 * MS));
        });
    }

    @Test
    void lostFramesAreNamedAndDoNotSpoilThePrediction() {
        SyntheticBus bus = ecu.record(SMALL);
        IntStream.of(900, 601, 600, 300).forEach(bus.frames::remove);
        bus.frames.removeIf(frame -> frame.nanos() > ecu.blockEnds[27] && frame.nanos() <= ecu.blockEnds[28]);
        Fitted fitted = Fitted.to(bus);

        assertThat(fitted.notes()).containsIgnoringCase("lost");
        assertThat(fitted.result().bytes()).isEqualTo(SMALL);
        fitted.assertPredicts(ecu.record(LARGE), 1.5);
    }

    @ParameterizedTest
    @ValueSource(longs = {MS, 10 * MS, 16 * MS})
    void timestampsInBatchesStillGiveTheSums(long batchNanos) {
        SyntheticBus bus = ecu.record(SMALL);
        bus.frames.replaceAll(
                seen -> new SyntheticBus.Stamped(seen.nanos() / batchNanos * batchNanos, seen.channel(), seen.frame()));

        Fitted.to(bus).assertPredicts(ecu.record(LARGE), 3);
    }

    @Test
    void theLastRequestNeedsNoAnswer() {
        SyntheticBus bus = ecu.record(SMALL);
        bus.frames.remove(bus.frames.size() - 1);

        Fitted.to(bus).assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void blocksLongerThanGrantedAreSimulatedAsTheyWereSent() {
        SyntheticBus bus = new SyntheticBus();
        bus.preamble();
        bus.requestDownload(SyntheticBus.ADDRESS, SMALL);
        bus.blockLength = 1_026;
        bus.blocks(SyntheticBus.image(SMALL), 1);
        bus.ask("37", MS, "77");
        Fitted fitted = Fitted.to(bus);

        assertThat(fitted.setup().link().chunkBytes()).isEqualTo(1_024);
        assertThat(fitted.notes()).contains("granted");
        fitted.assertPredicts(bus, 1.5);
    }

    @Test
    void trafficWithoutARunIsRefused() {
        SyntheticBus bus = new SyntheticBus();
        bus.frames.add(new SyntheticBus.Stamped(MS, "can0", new CanFrame(0x123, false, false, new byte[8])));

        assertThatThrownBy(() -> Fitted.to(bus))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("programming run");
    }

    @Test
    void doipHidesTheBusButNotTheTimes() {
        Fitted fitted = Fitted.to(List.of(overDoip(ecu.record(SMALL))));

        assertThat(fitted.result().assumptions()).anyMatch(reason -> reason.contains("DoIP"));
        fitted.assertPredicts(ecu.record(LARGE), 1.5);
    }

    /** The same run as a tester in front of a gateway sees it: whole messages, and no frames. */
    private static Recording overDoip(SyntheticBus bus) {
        List<Exchange> exchanges = bus.onlyRun().exchanges().stream()
                .map(each -> new Exchange(
                        at(each.request(), each.startNanos()),
                        each.functional(),
                        Optional.empty(),
                        each.answer().map(answer -> at(answer, answer.lastFrameNanos()))))
                .toList();
        ProgrammingRun run = ProgrammingRun.of(new Connection.Doip("192.0.2.1", 0x0E80, 0x1001), exchanges, 0);
        return new Recording("x", "pcap", List.of(), List.of(run), List.of());
    }

    private static TimedMessage at(TimedMessage message, long nanos) {
        return TimedMessage.of(message.bytes(), nanos, nanos);
    }
}
