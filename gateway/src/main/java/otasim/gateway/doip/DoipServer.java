package otasim.gateway.doip;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.delta.InvalidInputException;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.network.Network;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.live.LiveScheduler;
import otasim.link.profile.LinkProfile;
import otasim.link.wire.WireAddress;

/** Listens for DoIP testers over TCP and UDP, on the event loop of the bus. Open it from another thread. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a close.
public final class DoipServer implements AutoCloseable {
    /** A little more than the 20 ms that scapy 2.5 was seen to need. */
    public static final long DEFAULT_RESPONSE_GAP_NANOS = 25_000_000;

    private static final Logger LOG = LoggerFactory.getLogger(DoipServer.class);

    /**
     * What the user has chosen.
     *
     * @param address serves TCP and UDP alike
     * @param announceTo the only place to which anything is sent unasked
     */
    public record Settings(WireAddress.Tcp address, long responseGapNanos, Optional<InetSocketAddress> announceTo) {}

    /** An ECU on a bus of this process. */
    public record LocalEcu(LinkProfile link, CanIds ids) {}

    private final Channel listener;
    private final Channel discovery;
    private final DoipEntity entity;

    private DoipServer(Channel listener, Channel discovery, DoipEntity entity) {
        this.listener = listener;
        this.discovery = discovery;
        this.entity = entity;
    }

    /** For a gateway. The first slot gets the logical address 0x1001, the next 0x1002, and so on. */
    public static DoipServer open(Network network, List<EcuSlot> slots, Settings settings) {
        return serve(
                network.scheduler(),
                slots.stream()
                        .map(slot -> new DiagnosticTarget.InNetwork(network, slot))
                        .toList(),
                settings);
    }

    /** For ECUs with no gateway before them. They get their addresses in the same way. */
    public static DoipServer open(LiveScheduler scheduler, CanBus bus, List<LocalEcu> ecus, Settings settings) {
        return serve(
                scheduler,
                ecus.stream()
                        .map(ecu -> new DiagnosticTarget.OnBus(scheduler, bus, ecu.link(), ecu.ids()))
                        .toList(),
                settings);
    }

    private static DoipServer serve(
            LiveScheduler scheduler, List<? extends DiagnosticTarget> targets, Settings settings) {
        DoipEntity entity = new DoipEntity(scheduler, targets, settings.responseGapNanos());
        Channel listener = listen(scheduler.loop(), settings.address(), entity);
        InetSocketAddress local = (InetSocketAddress) listener.localAddress();
        WireAddress.Tcp address = new WireAddress.Tcp(settings.address().host(), local.getPort());
        ChannelFuture discovery = new Bootstrap()
                .group(scheduler.loop())
                .channel(NioDatagramChannel.class)
                // A tester on this machine may wait for announcements on the same port.
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.SO_BROADCAST, false)
                .handler(new Discovery(entity, scheduler, settings.announceTo()))
                .bind(local)
                .awaitUninterruptibly();
        if (!discovery.isSuccess()) {
            LOG.warn(
                    "DoIP: UDP port {} is not free ({}), so testers can connect, but nothing is announced or answered over UDP",
                    local.getPort(),
                    discovery.cause().getMessage());
        }
        LOG.info("DoIP on {}; the first ECU has the logical address 0x1001", address);
        if (!local.getAddress().isLoopbackAddress()) {
            LOG.warn("DoIP asks for no token and checks no signature: whoever reaches that address can flash the ECUs");
        }
        return new DoipServer(listener, discovery.channel(), entity);
    }

    private static Channel listen(EventLoop loop, WireAddress.Tcp address, DoipEntity entity) {
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        entity.admit(channel);
                    }
                })
                .bind(address.host(), address.port())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new InvalidInputException(
                    "cannot listen for DoIP on " + address + " ("
                            + Objects.requireNonNullElse(bound.cause().getMessage(), "unknown host")
                            + "). Choose a free port on an address of this machine",
                    bound.cause());
        }
        return bound.channel();
    }

    /** On any thread. No answer leaves after it has returned. */
    @Override
    public void close() {
        if (listener.eventLoop().inEventLoop()) {
            listener.close();
            discovery.close();
            entity.close();
        } else {
            listener.eventLoop().submit(this::close).syncUninterruptibly();
        }
    }
}
