package otasim.link.wire;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import otasim.link.event.EventSink;

/** Accepts a bounded number of TCP clients. */
@SuppressWarnings("FutureReturnValueIgnored") // nothing follows a close
public final class TcpListener implements WireSource {
    private static final int MAX_CLIENTS = 16;

    private final Function<Wire, Wire.Session> sessions;
    private final EventSink events;
    private final WireAddress address;
    private final Channel server;
    private final Set<Client> clients = new HashSet<>();

    /** It has bound the port when it returns, on whichever thread. */
    public TcpListener(EventLoop loop, WireAddress.Tcp wanted, Function<Wire, Wire.Session> sessions, EventSink events)
            throws IOException {
        this.sessions = sessions;
        this.events = events;
        ServerSocketChannel socket = bind(wanted);
        address = new WireAddress.Tcp(wanted.host(), socket.socket().getLocalPort());
        ChannelFactory<ServerChannel> bound = () -> new NioServerSocketChannel(socket);
        server = new ServerBootstrap()
                .group(loop)
                .channelFactory(bound)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        admit(channel);
                    }
                })
                .register()
                .channel();
    }

    /** Not left to Netty, whose answer could not be awaited on the event loop itself. */
    private static ServerSocketChannel bind(WireAddress.Tcp address) throws IOException {
        ServerSocketChannel socket = ServerSocketChannel.open();
        try {
            socket.setOption(StandardSocketOptions.SO_REUSEADDR, true);
            return socket.bind(new InetSocketAddress(InetAddress.getByName(address.host()), address.port()));
        } catch (IOException failure) {
            socket.close();
            throw new IOException(
                    "cannot listen on " + address + " (" + failure.getMessage()
                            + "); choose a free port on an address of this machine",
                    failure);
        }
    }

    private void admit(SocketChannel channel) {
        WireAddress peer = WireAddress.Tcp.of(channel.remoteAddress());
        if (clients.size() < MAX_CLIENTS && server.isOpen()) {
            Client client = new Client(peer, channel);
            clients.add(client);
            channel.pipeline().addLast(new TcpWire(channel, client));
        } else {
            events.emit(new WireEvent.Disconnected(peer, MAX_CLIENTS + " clients are connected already; close one"));
            channel.close();
        }
    }

    @Override
    public WireAddress address() {
        return address;
    }

    @Override
    public void close() {
        server.close();
        List<Client> leaving = List.copyOf(clients);
        clients.clear();
        leaving.forEach(client -> client.channel.close());
    }

    private final class Client implements Wire.Owner {
        private final WireAddress peer;
        private final Channel channel;

        Client(WireAddress peer, Channel channel) {
            this.peer = peer;
            this.channel = channel;
        }

        @Override
        public Wire.Session opened(Wire wire) {
            Wire.Session session = sessions.apply(wire);
            events.emit(new WireEvent.Connected(peer));
            return session;
        }

        @Override
        public void lost(String reason) {
            if (clients.remove(this)) {
                events.emit(new WireEvent.Disconnected(peer, reason));
            }
        }
    }
}
