package otasim.gateway.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import otasim.delta.codec.DiffHints;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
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
                    default -> positive + request.substring(2, Math.min(4, request.length()));
                });
    }

    private UpdateResult update(Function<String, List<String>> ecu) {
        LinkProfile link = LinkProfile.of("test", BusSettings.of(500_000), TransportSettings.IsoTp.DEFAULT);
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
                                patch,
                                0,
                                PatchMode.DEFAULT,
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty(),
                                Sequences.FOR_PATCHES),
                        EventSink.NONE,
                        results::add)
                .start();
        clock.runAll();
        assertThat(results).hasSize(1);
        return results.get(0);
    }
}
