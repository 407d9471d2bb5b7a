package otasim.workbench.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.delta.bytes.Checksums;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.sample.SampleFirmware;
import otasim.ecu.Ecu;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.state.StoredEcu;
import otasim.gateway.update.Reply;
import otasim.gateway.update.UdsClient;
import otasim.gateway.update.UpdateResult;
import otasim.gateway.update.Updater;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanIds;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.uds.DemoKey;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.Scenarios;

/** An ordinary tester against each shipped ECU, on a virtual clock. */
class ShippedBootloaderTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final LinkProfile LINK = Profiles.link("isotp-500k");

    private final VirtualClock clock = new VirtualClock();
    private final VirtualBus bus = new VirtualBus(clock, LINK.bus(), 1, EventSink.NONE);
    private final UdsClient client =
            UdsClient.over(LINK.testerTransport(clock, bus.attach(0x7E8, false), CanIds.DEFAULT), clock, LINK);

    static List<String> profiles() {
        return Profiles.ecuNames();
    }

    @ParameterizedTest
    @MethodSource("profiles")
    void takesUnalignedSegmentsThatShareUnitsAndSkipBlocks(String name) {
        EcuProfile profile = Profiles.ecu(name);
        StoredEcu stored = StoredEcu.manufactured(
                profile, PlacedImage.raw(SampleFirmware.releases(1, 50_000).get(0)));
        new Ecu(
                        new Ecu.Config("body", profile, LINK, CanIds.DEFAULT, 1),
                        stored.memory(),
                        clock,
                        () -> bus.attach(0x7E0, false),
                        EventSink.NONE)
                .startRunning();
        byte[] flat = new byte[70_001];
        Arrays.fill(flat, (byte) profile.codeFlash().erasedValue());
        int start = (int) profile.codeFlash().startAddress();

        ask("1002");
        ask("2702"
                + HEX.toHexDigits(
                        DemoKey.forSeed(HexFormat.fromHexDigits(ask("2701").substring(4)))));
        assertThat(ask("3101ff00" + range(start + 3, 9_000))).isEqualTo("7101ff0000");
        assertThat(ask("3101ff00" + range(start + 65_537, 4_464))).isEqualTo("7101ff0000");
        for (int[] segment : new int[][] {{3, 1_001}, {1_002, 9_003}, {65_537, 70_001}}) {
            assertThat(ask("3400" + range(start + segment[0], segment[1] - segment[0])))
                    .isEqualTo("74200102");
            for (int at = segment[0], counter = 1; at < segment[1]; at += 256, counter++) {
                byte[] chunk = new byte[Math.min(256, segment[1] - at)];
                new Random(at).nextBytes(chunk);
                System.arraycopy(chunk, 0, flat, at, chunk.length);
                ask("36" + HEX.toHexDigits((byte) counter) + HEX.formatHex(chunk));
            }
            ask("37");
        }
        byte[] image = Arrays.copyOfRange(flat, 3, flat.length);
        assertThat(ask("31010202" + HEX.toHexDigits(Checksums.crc32(image)))).isEqualTo("7101020200");
        ask("1101");
        clock.runAll();

        assertThat(ask("22fd00")).as("running").startsWith("62fd0000");
        assertThat(stored.image().map(PlacedImage::content)).contains(image);
        assertThat(stored.memory().code().holds(flat, stored.journal().image().checked()))
                .isTrue();
    }

    @Test
    void anUpdateFailsAndSaysWhyIfEveryTransferIsAnsweredWith72() {
        Transport ecu = LINK.ecuTransport(clock, bus.attach(0x7E0, false), CanIds.DEFAULT);
        ecu.onMessage(request -> ecu.send(HEX.parseHex(answerOfABrokenEcu(HEX.formatHex(request))), result -> {}));
        List<UpdateResult> results = new ArrayList<>();

        new Updater(clock, client, Scenarios.of(Method.FULL, 2_000).job(), EventSink.NONE, results::add).start();
        clock.runAll();

        assertThat(results)
                .singleElement()
                .isInstanceOfSatisfying(
                        UpdateResult.Failed.class,
                        failed -> assertThat(failed.reason()).contains("TransferData", "programming failure (0x72)"));
    }

    private static String answerOfABrokenEcu(String request) {
        return switch (request.substring(0, 2)) {
            case "22" -> request.equals("22fd00") ? "62fd0004000000000000" : "7f2231";
            case "10" -> "5002003201f4";
            case "27" -> request.equals("2701") ? "670100000001" : "6702";
            case "34" -> "74200102";
            default -> "7f" + request.substring(0, 2) + "72";
        };
    }

    private static String range(int address, int length) {
        return "44" + HEX.toHexDigits(address) + HEX.toHexDigits(length);
    }

    private String ask(String request) {
        List<Reply> replies = new ArrayList<>();
        client.request(HEX.parseHex(request), replies::add);
        while (replies.isEmpty()) {
            clock.runNext(Long.MAX_VALUE);
        }
        assertThat(replies.get(0)).as("the answer to %.40s", request).isInstanceOf(Reply.Positive.class);
        return HEX.formatHex(((Reply.Positive) replies.get(0)).bytes());
    }
}
