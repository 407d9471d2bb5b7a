package otasim.gateway.doip;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The UDP side of a {@link DoipBench}'s entity. No socket is opened. */
final class DiscoveryBench {
    static final InetSocketAddress TESTER = new InetSocketAddress(InetAddress.getLoopbackAddress(), 50_000);

    final DoipBench tcp = new DoipBench();
    private final EmbeddedChannel channel;

    DiscoveryBench(Optional<InetSocketAddress> announceTo) {
        channel = new EmbeddedChannel(new Discovery(tcp.entity, tcp.clock, announceTo));
    }

    List<String> send(String bytes) {
        InetSocketAddress entity = new InetSocketAddress(InetAddress.getLoopbackAddress(), 13_400);
        channel.writeInbound(new DatagramPacket(Unpooled.wrappedBuffer(DoipBench.HEX.parseHex(bytes)), entity, TESTER));
        return receivedBy(TESTER);
    }

    /** All that was sent since the last look, which must have gone to this address. */
    List<String> receivedBy(InetSocketAddress recipient) {
        List<String> messages = new ArrayList<>();
        for (DatagramPacket out = channel.readOutbound(); out != null; out = channel.readOutbound()) {
            assertThat(out.recipient()).isEqualTo(recipient);
            messages.add(DoipBench.HEX.formatHex(ByteBufUtil.getBytes(out.content())));
        }
        return messages;
    }
}
