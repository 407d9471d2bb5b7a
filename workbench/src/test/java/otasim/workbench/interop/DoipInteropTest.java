package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.sample.SampleFirmware;
import otasim.workbench.cli.Cli;

/** scapy talks DoIP to real processes on loopback, and tshark reads the same datagrams. */
@Tag("long")
class DoipInteropTest {
    private static final String VIN = "00000SYNTHETC0000";
    private static final String IDENTIFICATION = "4 vin=" + VIN
            + " logical_address=4096 eid=020000001000 gid=020000001000 further_action=0 vin_gid_status=0";

    /** Prints the fields that scapy finds in each answer, and saves the datagrams for tshark. */
    private static final String CLIENT = """
        import socket, sys
        from scapy.contrib.automotive.doip import DoIP
        from scapy.layers.inet import IP, UDP
        from scapy.packet import Raw
        from scapy.utils import wrpcap

        entity, heard = ('127.0.0.1', int(sys.argv[1])), []

        def show(data):
            answer = DoIP(data)
            assert answer.payload_length == len(data) - 8
            heard.append(IP(src=entity[0], dst=entity[0]) / UDP(sport=13400, dport=50000) / Raw(data))
            text = lambda name, value: value.decode() if name == 'vin' else value.hex() if name[1:] == 'id' else value
            print('%X' % answer.payload_type, *(f'{name}={text(name, value)}' for name, value in list(answer.fields.items())[4:]))
            return answer

        def ask(**fields):
            udp.send(bytes(DoIP(**fields)))
            return show(udp.recv(100))

        def receive():
            header = tcp.read(8)
            return DoIP(header + tcp.read(DoIP(header).payload_length))

        def ask_all(request, answers):
            stream.sendall(bytes(DoIP(payload_type=0x8001, source_address=0xE80, target_address=0xE400) / Raw(request)))
            ack = receive()
            assert (ack.payload_type, ack.source_address) == (0x8002, 0xE400), ack
            for answer in sorted((receive() for _ in range(answers)), key=lambda each: each.source_address):
                print('%X' % answer.source_address, bytes(answer.payload)[3:].decode())

        udp = socket.socket(type=socket.SOCK_DGRAM)
        udp.settimeout(60)
        udp.connect(entity)
        found = ask(payload_type=1, protocol_version=0xFF, inverse_version=0)
        ask(payload_type=2, eid=found.eid)
        ask(payload_type=3, vin=found.vin)
        stream = socket.create_connection(entity, 60)
        tcp = stream.makefile('rb')
        stream.sendall(bytes(DoIP(payload_type=5, source_address=0xE80)))
        assert receive().routing_activation_response == 0x10
        ask(payload_type=0x4001)
        ask(payload_type=0x4003)
        ask(payload_type=0x1234)
        show(bytes.fromhex(sys.argv[3]))
        wrpcap(sys.argv[2], heard)
        ask_all(b'\\xBA', 0)
        ask_all(b'\\x3E\\x80', 0)
        ask_all(b'\\x22\\xF1\\x8C', 2)
        ask_all(b'\\x22\\xF1\\x90', 2)
        """;

    @TempDir
    private Path folder;

    private Path car;
    private DatagramSocket announcements;

    @BeforeEach
    void describeCarAndListen() throws IOException {
        Files.write(folder.resolve("old.bin"), SampleFirmware.releases(1, 2_000).get(0));
        car = Files.writeString(folder.resolve("car.yaml"), """
            link: isotp-500k
            ecus:
              - {id: body, ecu: rh850-f1l, old: old.bin, new: old.bin}
              - {id: door, ecu: rh850-f1l, old: old.bin, new: old.bin}
            """);
        announcements = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        announcements.setSoTimeout((int) Child.PATIENCE.toMillis());
    }

    @AfterEach
    void stopListening() {
        announcements.close();
    }

    @Test
    void anEcuProcessIsFoundAndAskedWithNoGateway() throws Exception {
        try (Child ecus = startEntity("ecu", "--state", folder.resolve("ecus"))) {
            check(ecus);
        }
    }

    @Test
    void aGatewayIsFoundAndAsked() throws Exception {
        Cli.succeed("keygen", "-o", folder.resolve("key"));
        try (Child ecus = Child.otasim(
                        folder, "ecu", "--state", folder.resolve("ecus"), "--vehicle", car, "--listen", "127.0.0.1:0");
                Child gateway = startEntity(
                        "gateway",
                        "--state",
                        folder.resolve("gateway"),
                        "--trust",
                        folder.resolve("key.pub"),
                        "--can",
                        ecus.awaitLog("Listening on (\\S+)"),
                        "--http",
                        "127.0.0.1:0")) {
            gateway.awaitLog("(body): hardware");
            gateway.awaitLog("(door): hardware");
            check(gateway);
        }
    }

    private Child startEntity(Object... words) throws IOException {
        Stream<Object> doip = Stream.of(
                "--vehicle",
                car,
                "--doip",
                "127.0.0.1:0",
                "--doip-announce",
                "127.0.0.1:" + announcements.getLocalPort());
        return Child.otasim(folder, Stream.concat(Stream.of(words), doip).toArray());
    }

    private void check(Child entity) throws Exception {
        String port = entity.awaitLog("DoIP on tcp://127.0.0.1:(\\d+)");
        DatagramPacket announcement = new DatagramPacket(new byte[100], 100);
        announcements.receive(announcement);
        assertThat(announcement.getPort()).hasToString(port);
        String announced = HexFormat.of().formatHex(announcement.getData(), 0, announcement.getLength());
        Path pcap = folder.resolve("udp.pcap");

        assertThat(Tool.python(folder, List.of("scapy"), "-c", CLIENT, port, pcap, announced))
                .containsExactly(
                        IDENTIFICATION,
                        IDENTIFICATION,
                        IDENTIFICATION,
                        "4002 node_type=0 max_open_sockets=4 cur_open_sockets=1 max_data_size=4099",
                        "4004 diagnostic_power_mode=1",
                        "0 nack=1",
                        IDENTIFICATION,
                        "1001 body",
                        "1002 door",
                        "1001 " + VIN,
                        "1002 " + VIN);
        entity.stop();

        String identification = "0x0004 " + VIN + " 0x1000 020000001000 020000001000 0x00 0x00";
        assertThat(tshark(pcap))
                .containsExactly(
                        identification,
                        identification,
                        identification,
                        "0x4002 0x00 4 1 4099",
                        "0x4004 0x01",
                        "0x0000 0x01",
                        identification);
    }

    /** The fields that each datagram has, and any complaint. */
    private List<String> tshark(Path pcap) throws Exception {
        Stream<String> fields = Stream.concat(
                Stream.of(
                                "type vin logical_address eid gid futher_action sync_status node_type max_sockets sockets max_data_size power_mode nack_code"
                                        .split(" ", -1))
                        .map(field -> "-edoip." + field),
                Stream.of("-e_ws.expert.message", "-e_ws.malformed"));
        return Tool.run(
                        folder,
                        Stream.concat(Stream.of("tshark", "-n", "-r", pcap, "-Tfields"), fields)
                                .toArray())
                .stream()
                .map(line -> line.strip().replaceAll("\t+", " "))
                .toList();
    }
}
