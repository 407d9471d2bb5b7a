package otasim.link.slcan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.link.Links;
import otasim.link.OutsideTool;
import otasim.link.profile.LinkProfile;
import otasim.link.wire.WireAddress;
import otasim.link.wire.WireEvent.Connected;
import otasim.link.wire.WireEvent.Disconnected;

@Timeout(60)
class SlcanBusTest {
    private static final WireAddress ANY_PORT = WireAddress.parse("tcp://127.0.0.1:0");

    private static int portOf(LiveEnd ecu) {
        return ((WireAddress.Tcp) ecu.bus.address()).port();
    }

    private static Socket connect(LiveEnd ecu) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), portOf(ecu));
        socket.setSoTimeout(30_000);
        return socket;
    }

    private static void exchange(Socket socket, String sent, String expected) throws IOException {
        socket.getOutputStream().write(sent.getBytes(StandardCharsets.US_ASCII));
        assertThat(socket.getInputStream().readNBytes(expected.length()))
                .asString(StandardCharsets.US_ASCII)
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @MethodSource("otasim.link.Links#all")
    void chunksCrossTcpOnEveryLink(LinkProfile link) throws Exception {
        try (LiveEnd ecu = LiveEnd.ecu(link, ANY_PORT);
                LiveEnd gateway = LiveEnd.gateway(link, ecu.bus.address())) {
            gateway.await(Connected.class);
            gateway.streamChunks(5);
            assertThat(ecu.bus.isConnected()).isTrue();
        }
    }

    @Test
    void aGatewayWaitsForAnEcuThatHasGoneAndFindsItAgain() throws Exception {
        LiveEnd first = LiveEnd.ecu(Links.PUBLISHED, ANY_PORT);
        try (LiveEnd gateway = LiveEnd.gateway(Links.PUBLISHED, first.bus.address())) {
            gateway.await(Connected.class);
            first.close();
            gateway.await(Disconnected.class);
            assertThat(gateway.await(Disconnected.class).reason()).contains("start the ECU");
            assertThat(gateway.bus.isConnected()).isFalse();

            try (LiveEnd second = LiveEnd.ecu(Links.PUBLISHED, first.bus.address())) {
                gateway.await(Connected.class);
                second.await(Connected.class);
                gateway.streamChunks(2);
            }
        }
    }

    @Test
    void clientsShareTheBus() throws Exception {
        try (LiveEnd ecu = LiveEnd.ecu(Links.ISO_TP, ANY_PORT);
                Socket tester = connect(ecu);
                Socket monitor = connect(ecu)) {
            exchange(monitor, "L\r", "\r");
            exchange(tester, "O\rt7E03023601\r", "\rz\rt7E88027601CCCCCCCCCC\r");
            exchange(monitor, "", "t7E03023601\rt7E88027601CCCCCCCCCC\r");
        }
    }

    @Test
    void theSeventeenthClientIsTurnedAway() throws Exception {
        List<Socket> clients = new ArrayList<>();
        try (LiveEnd ecu = LiveEnd.ecu(Links.ISO_TP, ANY_PORT)) {
            for (int i = 0; i < 17; i++) {
                clients.add(connect(ecu));
            }

            assertThat(clients.get(16).getInputStream().read()).isEqualTo(-1);
            exchange(clients.get(15), "F\r", "F00\r");
        } finally {
            for (Socket client : clients) {
                client.close();
            }
        }
    }

    @Test
    void aClientThatNeverReadsIsDropped() throws Exception {
        byte[] questions = "V\r".repeat(4096).getBytes(StandardCharsets.US_ASCII);
        try (LiveEnd ecu = LiveEnd.ecu(Links.ISO_TP, ANY_PORT);
                Socket deaf = connect(ecu)) {
            assertThatThrownBy(() -> {
                        while (true) {
                            deaf.getOutputStream().write(questions);
                        }
                    })
                    .isInstanceOf(IOException.class);

            assertThat(ecu.await(Disconnected.class).reason()).contains("stopped reading");
        }
    }

    @Test
    void aBusyPortIsExplained() throws Exception {
        try (LiveEnd ecu = LiveEnd.ecu(Links.ISO_TP, ANY_PORT)) {
            assertThatThrownBy(() -> LiveEnd.ecu(Links.ISO_TP, ecu.bus.address()))
                    .hasMessageStartingWith("cannot listen on " + ecu.bus.address());
        }
    }

    @Test
    void pythonCanTalksIsoTpToAnEcuOnThePublishedLink() throws Exception {
        String script = """
            bus = can.Bus(interface='slcan', channel='socket://127.0.0.1:' + sys.argv[1], bitrate=500000, sleep_after_open=0)
            print(bus.get_version(20))
            for request in ('1008360701020304', '210506'):
                bus.send(can.Message(arbitration_id=0x7E0, is_extended_id=False, data=bytes.fromhex(request)))
                answer = bus.recv(20)
                print('%X' % answer.arbitration_id, answer.data.hex())
            bus.shutdown()
            """;
        try (LiveEnd ecu = LiveEnd.ecu(Links.PUBLISHED, ANY_PORT)) {
            assertThat(OutsideTool.pythonCan(script, portOf(ecu)))
                    .containsExactly("(1, 1)", "7E8 300000cccccccccc", "7E8 027607cccccccccc");
        }
    }

    @Test
    void aSerialDeviceThatIsMissingOrVanishesIsReportedAndOpenedWhenItReturns(@TempDir Path folder) throws Exception {
        Path near = folder.resolve("near");
        Path far = folder.resolve("far");
        try (LiveEnd ecu = LiveEnd.ecu(Links.PUBLISHED, WireAddress.parse("serial:" + far));
                LiveEnd gateway = LiveEnd.gateway(Links.PUBLISHED, WireAddress.parse("serial:" + near))) {
            assertThat(gateway.await(Disconnected.class).reason()).contains("no such device");
            for (int round = 0; round < 2; round++) {
                Process cable = OutsideTool.start("socat", "pty,raw,echo=0,link=" + near, "pty,raw,echo=0,link=" + far);
                try {
                    ecu.await(Connected.class);
                    gateway.await(Connected.class);
                    gateway.streamChunks(3);
                } finally {
                    unplug(cable);
                }
                assertThat(gateway.await(Disconnected.class).reason()).contains("vanished");
                assertThat(ecu.await(Disconnected.class).reason()).contains("vanished");
            }
        }
    }

    @Test
    void aRateThatPtysDoNotHaveStillTurnsEchoOff(@TempDir Path folder) throws Exception {
        Path near = folder.resolve("near");
        Path far = folder.resolve("far");
        Process cable = OutsideTool.start("socat", "pty,link=" + near, "pty,link=" + far);
        try (LiveEnd ecu = LiveEnd.ecu(Links.ISO_TP, WireAddress.parse("serial:" + far + "@250000"))) {
            ecu.await(Connected.class);
            try (LiveEnd gateway = LiveEnd.gateway(Links.ISO_TP, WireAddress.parse("serial:" + near + "@250000"))) {
                gateway.await(Connected.class);
                gateway.streamChunks(3);
                assertThat(String.join(" ", OutsideTool.run("stty", "-a", "-F", far.toString())))
                        .contains(" -echo ", " -icanon ");
            }
        } finally {
            unplug(cable);
        }
    }

    @Test
    void aSerialDeviceIsOneUsersUnderAnyOfItsNames(@TempDir Path folder) throws Exception {
        Path far = folder.resolve("far");
        Process cable = OutsideTool.start("socat", "pty,raw,echo=0", "pty,raw,echo=0,link=" + far);
        try (LiveEnd first = LiveEnd.ecu(Links.ISO_TP, WireAddress.parse("serial:" + far))) {
            first.await(Connected.class);
            WireAddress sameDevice = WireAddress.parse("serial:" + far.toRealPath());
            assertThatThrownBy(sameDevice::requireUsable).hasMessageContaining("another otasim has the device open");
            try (LiveEnd second = LiveEnd.gateway(Links.ISO_TP, sameDevice)) {
                assertThat(second.await(Disconnected.class).reason()).contains("another otasim");
                first.bus.close();
                second.await(Connected.class);
            }
        } finally {
            unplug(cable);
        }
    }

    /** socat removes its links as it ends, which must be over before their folder is deleted. */
    private static void unplug(Process cable) throws InterruptedException {
        cable.destroy();
        cable.waitFor();
    }
}
