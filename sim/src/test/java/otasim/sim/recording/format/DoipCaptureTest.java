package otasim.sim.recording.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.sim.recording.Connection;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.result.PhaseTimes;

class DoipCaptureTest {
    private static final String ETHERNET = "020000000001 020000000002";
    private static final String BLOCK = "3601" + "A5".repeat(20);

    /** Both start so close to the end of the sequence numbers that they wrap. */
    private static final int FIRST_SEQUENCE = -20;

    private final List<byte[]> packets = new ArrayList<>();
    private final int[] sentBytes = new int[2];
    private String linkHeader = ETHERNET + "0800";
    private int port = 13_400;
    private boolean ipv6;

    private static byte[] message(String addresses, String uds) {
        byte[] payload = Captures.hex(addresses + uds);
        return Captures.join(Captures.hex("02FD8001"), Captures.words(ByteOrder.BIG_ENDIAN, payload.length), payload);
    }

    private static byte[] request(String uds) {
        return message("0E80 1001", uds);
    }

    private void send(boolean fromTester, byte[] data) {
        int side = fromTester ? 0 : 1;
        String ports = HexFormat.of().toHexDigits(fromTester ? 50_000 << 16 | port : port << 16 | 50_000);
        byte[] tcp = Captures.join(
                Captures.hex(ports),
                Captures.words(
                        ByteOrder.BIG_ENDIAN, FIRST_SEQUENCE + sentBytes[side], FIRST_SEQUENCE + sentBytes[1 - side]),
                Captures.hex("5018 FFFF 0000 0000"),
                data);
        String network = ipv6 ? "FD00" + "00".repeat(13) : "C0A800";
        String hosts = network + (fromTester ? "02" : "0A") + network + (fromTester ? "0A" : "02");
        String ip = ipv6
                ? "60000000" + HexFormat.of().toHexDigits((short) (8 + tcp.length)) + "0040" + hosts
                        + "0600000000000000"
                : "4500" + HexFormat.of().toHexDigits((short) (20 + tcp.length)) + "0000 4000 4006 0000" + hosts;
        // Ethernet pads short frames.
        packets.add(Captures.join(Captures.hex(linkHeader + ip), tcp, new byte[4]));
        sentBytes[side] += data.length;
    }

    private void exchange(String request, String... answers) {
        send(true, request(request));
        send(false, Captures.hex("02FD8002 00000005 1001 0E80 00"));
        Arrays.stream(answers).forEach(answer -> send(false, message("1001 0E80", answer)));
    }

    private List<String> messages() {
        return Captures.read(Captures.pcap(1, packets)).stream()
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .toList();
    }

    static byte[] run() {
        DoipCaptureTest capture = new DoipCaptureTest();
        capture.send(true, message("0E80 E400", "1003"));
        capture.send(false, message("1001 0E80", "5003003201F4"));
        capture.send(false, message("1002 0E80", "5003003201F4"));
        capture.exchange("1002", "5002003201F4");
        capture.exchange("3101FF00", "7F3178", "7101FF00");
        capture.exchange("3400440000800000000014", "74200FFF");
        capture.exchange(BLOCK, "7601");
        capture.exchange("37", "77");
        // The reset ends the connection, and the tester opens another.
        capture.exchange("1101", "5101");
        capture.port = 13_401;
        capture.exchange("14FFFFFF", "54");
        return Captures.pcap(1, capture.packets);
    }

    @Test
    void aRunIsFoundWithItsAddressesAndPhases() {
        assertThat(SyntheticBus.search(run()).runs()).singleElement().satisfies(run -> {
            assertThat(run.connection()).isEqualTo(new Connection.Doip("192.168.0.10", 0x0E80, 0x1001));
            assertThat(PhaseTimes.of(run.phases()::nanos))
                    .isEqualTo(new PhaseTimes(24_000, 6_000, 4_000, 8_000, 6_000));
            assertThat(run.exchanges().get(0).functional()).isTrue();
            assertThat(run.image().get(0).content((byte) 0)).isEqualTo(Captures.hex(BLOCK.substring(4)));
            assertThat(run.findings()).isEmpty();
        });
    }

    @ParameterizedTest
    @CsvSource({
        "1, " + ETHERNET + "0800, false",
        "1, " + ETHERNET + "88A8 0001 8100 0002 86DD, true",
        "0, 02000000, false",
        "108, 0000001E, true",
        "101, '', false",
        "229, '', true",
        "113, 0000 0304 0006 0000000000000000 0800, false",
        "276, 86DD 0000 00000001 0304 00 06 0000000000000000, true"
    })
    void everyLinkLayerAndAnyPort(int linkType, String header, boolean overIpv6) {
        linkHeader = header;
        ipv6 = overIpv6;
        port = 40_123;
        exchange("3E00", "7E00");
        String entity = ipv6 ? "fd00:0:0:0:0:0:0:a" : "192.168.0.10";
        assertThat(Captures.read(Captures.pcap(linkType, packets)))
                .containsExactly("1 " + entity + " 0E80>1001 3E00", "3 " + entity + " 1001>0E80 7E00");
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void segmentsMayBeSplitAnywhereRepeatedOverlappingAndOutOfOrder(int seed) {
        Random random = new Random(seed);
        byte[] stream = Captures.join(request("3E00"), request(BLOCK), request("37"));
        for (int offset = 0; offset < stream.length; ) {
            sentBytes[0] = Math.max(0, offset - random.nextInt(3));
            offset = Math.min(stream.length, offset + 1 + random.nextInt(20));
            send(true, Arrays.copyOfRange(stream, sentBytes[0], offset));
        }
        packets.addAll(List.copyOf(packets));
        Collections.shuffle(packets.subList(1, packets.size()), random);
        assertThat(messages()).containsExactly("3E00", BLOCK, "37");
    }

    @Test
    void aSegmentThatTheCaptureMissedCostsOnlyItsMessage() {
        exchange("3E00", "7E00");
        byte[] block = request(BLOCK);
        for (int from = 0; from < block.length; from += 16) {
            send(true, Arrays.copyOfRange(block, from, Math.min(block.length, from + 16)));
        }
        packets.remove(4);
        send(false, message("1001 0E80", "7601"));
        send(true, Arrays.copyOf(block, 16));
        packets.remove(packets.size() - 1);
        send(true, Captures.join(Arrays.copyOfRange(block, 16, block.length), request("37")));
        send(false, message("1001 0E80", "77"));
        assertThat(messages()).containsExactly("3E00", "7E00", "3601A5A5...", "7601", "37", "77");
    }

    @Test
    void packetsThatTheCaptureShortenedKeepTheirLengths() {
        exchange(BLOCK, "7601");
        exchange("37", "77");
        packets.replaceAll(packet -> Arrays.copyOf(packet, Math.min(packet.length, 70)));
        assertThat(messages()).containsExactly("3601A5A5...", "7601", "37", "77");
    }
}
