package otasim.gateway.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.codec.DiffHints;
import otasim.delta.image.Segment;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.gateway.sequence.KeyFunction;
import otasim.gateway.sequence.Programming;
import otasim.gateway.sequence.Sequences;
import otasim.link.bus.BusSettings;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanIds;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.transport.TransportSettings;
import otasim.link.uds.Fault;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Service;

/** The gateway against a scripted ECU, for answers that the simulated one never gives. */
class UpdaterTest {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private static final LinkProfile LINK =
            LinkProfile.of("test", BusSettings.of(500_000), TransportSettings.IsoTp.DEFAULT);

    private final VirtualClock clock = new VirtualClock();
    private final List<String> requests = new ArrayList<>();
    private final Patch patch = Differ.diff(
            Method.FULL,
            new byte[0],
            new byte[70_000],
            BlockLayout.of(new BlockLayout.Run(3, 32_768)),
            RamBudget.DEFAULT,
            DiffHints.NONE);

    @Test
    void anEcuThatFailsEveryChunkFailsTheUpdateWithItsCode() {
        UpdateResult result = update(request -> request.startsWith("36") ? List.of("7F3672") : obliging(request));

        assertThat(result)
                .isEqualTo(new UpdateResult.Failed(
                        "the ECU answered TransferData with programming failure (0x72). Step 'download': sent 36 01 ..., got 7F 36 72",
                        Fault.NONE));
    }

    @Test
    void theBlockCounterGoesFromFfTo00() {
        assertThat(update(this::obliging)).isEqualTo(new UpdateResult.Updated(false));
        assertThat(counters()).startsWith("01", "02").containsSequence("FF", "00", "01");
    }

    @Test
    void aChunkWhoseReplyIsLostIsSentAgainWithTheSameCounter() {
        UpdateResult result =
                update(request -> request.startsWith("3603") && counters().size() == 3 ? List.of() : obliging(request));

        assertThat(result).isEqualTo(new UpdateResult.Updated(false));
        assertThat(counters()).startsWith("01", "02", "03", "03", "04");
    }

    @Test
    void aDoubledReplyIsNotTakenForTheNextChunks() {
        UpdateResult result = update(
                request -> request.startsWith("3603") && counters().size() == 3 ? List.of("7602") : obliging(request));

        assertThat(result).isEqualTo(new UpdateResult.Updated(false));
        assertThat(counters()).startsWith("01", "02", "03", "03", "04");
    }

    @ParameterizedTest
    @CsvSource({"3101FF01, 7F3131", "14, 7F1422", "22F189, 62F1894142", "31010202, 71010202"})
    void theseAnswersCostAnImageNoSecondErase(String head, String answer) {
        assertThat(updatePlain(head, answer)).isEqualTo(new UpdateResult.Updated(false));
        assertThat(countOf("3101FF00")).isOne();
    }

    @ParameterizedTest
    @CsvSource({"3101FF01, 7F3113, 3", "3101FF01, '', 11", "22F189, 62F18941, 0"})
    void theseAnswersFailAnImageAfterFewErases(String head, String answer, int erases) {
        assertThat(updatePlain(head, answer)).isInstanceOf(UpdateResult.Failed.class);
        assertThat(countOf("3101FF00")).isEqualTo(erases);
    }

    @ParameterizedTest
    @CsvSource({"35, 2", "33, 2", "36, 1", "37, 1"})
    void aRefusedKeyIsNeverSentAThirdTime(String code, int keys) {
        assertThat(updatePlain("2702", "7F27" + code)).isInstanceOf(UpdateResult.Failed.class);
        assertThat(countOf("2702")).isEqualTo(keys);
    }

    @ParameterizedTest
    @CsvSource({"1002, 3840", "0FFF, 4093", "0402, 1024"})
    void aGrantAboveTheTransportsLimitIsCutToWholePages(String granted, int chunkBytes) {
        updatePlain("34", "7420" + granted);

        assertThat(requests)
                .filteredOn(request -> request.startsWith("3601"))
                .singleElement()
                .asString()
                .hasSize(2 * (2 + chunkBytes));
    }

    private List<String> counters() {
        return requests.stream()
                .filter(request -> request.startsWith("36"))
                .map(request -> request.substring(2, 4))
                .toList();
    }

    /** Agrees to everything, runs the patch once it has been reset, and knows no fault identifier. */
    private List<String> obliging(String request) {
        String positive = HEX.toHexDigits((byte) (HexFormat.fromHexDigits(request, 0, 2) + Service.RESPONSE_OFFSET));
        return List.of(
                switch (request.substring(0, Math.min(6, request.length()))) {
                    case "22FD00" -> "62FD00000000" + HEX.toHexDigits(requests.contains("1101") ? patch.id() : 0);
                    case "22FD01" -> "7F2231";
                    case "2701" -> "670100000001";
                    case "341044" -> "74200102";
                    case "310102" -> "7101020200";
                    case "3101FF", "22F189" -> positive + request.substring(2);
                    default -> positive + request.substring(2, Math.min(4, request.length()));
                });
    }

    private long countOf(String head) {
        return requests.stream().filter(request -> request.startsWith(head)).count();
    }

    /** The same ECU, but for one answer; an empty one is silence. The sequence is run as on a live bus. */
    private UpdateResult updatePlain(String head, String answer) {
        LinkProfile link = LINK.withChunkBytes(LINK.maxChunkBytes());
        Payload.Plain image = Payload.Plain.of(List.of(new Segment(0, new byte[5_000])));
        return update(
                link,
                Optional.of(image),
                Programming.live(Sequences.FOR_IMAGES, KeyFunction.DEMO),
                request -> request.startsWith(head)
                        ? Stream.of(answer).filter(hex -> !hex.isEmpty()).toList()
                        : obliging(request));
    }

    private UpdateResult update(Function<String, List<String>> ecu) {
        return update(LINK, Optional.empty(), Sequences.FOR_PATCHES, ecu);
    }

    private UpdateResult update(
            LinkProfile link,
            Optional<Payload.Plain> plain,
            Programming programming,
            Function<String, List<String>> ecu) {
        VirtualBus bus = new VirtualBus(clock, link.bus(), 0, EventSink.NONE);
        CanIds ids = CanIds.DEFAULT;
        Transport ecuEnd = link.ecuTransport(clock, bus.attach(ids.request(), false), ids);
        ecuEnd.onMessage(request -> {
            requests.add(HEX.formatHex(request));
            ecu.apply(HEX.formatHex(request)).forEach(response -> ecuEnd.send(HEX.parseHex(response), sent -> {}));
        });
        UdsClient client =
                UdsClient.over(link.testerTransport(clock, bus.attach(ids.response(), false), ids), clock, link);
        List<UpdateResult> results = new ArrayList<>();
        new Updater(
                        clock,
                        client,
                        new UpdateJob(
                                patch, 0, PatchMode.DEFAULT, Optional.empty(), Optional.empty(), plain, programming),
                        EventSink.NONE,
                        results::add)
                .start();
        clock.runAll();
        assertThat(results).hasSize(1);
        return results.get(0);
    }
}
