package otasim.gateway.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.TimeUnit;
import otasim.delta.InvalidInputException;
import otasim.link.live.Threads;

/** Serves routes on threads of its own, so that no client can delay the bus. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class HttpServer implements AutoCloseable {
    private static final int MAX_LINE_BYTES = 4 << 10;
    private static final int MAX_HEADER_BYTES = 16 << 10;
    private static final int PIECE_BYTES = 64 << 10;

    private final EventLoopGroup loop;
    private final Workers workers;
    private final URI uri;

    private HttpServer(EventLoopGroup loop, Workers workers, URI uri) {
        this.loop = loop;
        this.workers = workers;
        this.uri = uri;
    }

    /** Returns once the port is bound. A bad address, a busy port or a missing token is an {@code InvalidInputException}. */
    public static HttpServer start(HttpSettings settings, List<Route> routes) {
        String host = settings.address().host();
        InetSocketAddress address =
                new InetSocketAddress(host, settings.address().port());
        if (address.isUnresolved()) {
            throw new InvalidInputException("cannot serve HTTP on " + host
                    + ": no such host. Give an address of this machine, such as 127.0.0.1");
        }
        AccessGuard guard = new AccessGuard(host, address.getAddress(), settings.token());
        Workers workers = new Workers();
        EventLoopGroup loop = Threads.eventLoop("http");
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new Connections(
                        new Exchange.Shared(guard, new Router(List.copyOf(routes)), workers, settings.timeout()),
                        settings.maxConnections()))
                .bind(address)
                .awaitUninterruptibly();
        int port =
                bound.isSuccess() ? ((InetSocketAddress) bound.channel().localAddress()).getPort() : address.getPort();
        HttpServer server =
                new HttpServer(loop, workers, URI.create("http://" + NetUtil.toSocketAddressString(host, port)));
        if (!bound.isSuccess()) {
            server.close();
            throw new InvalidInputException("cannot serve on " + server.uri + ": "
                    + bound.cause().getMessage() + ". Give another address or port with --http");
        }
        return server;
    }

    /** With the port that was really bound, and no path. */
    public URI uri() {
        return uri;
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        workers.close();
    }

    /** Counts connections, and turns away those beyond the limit. */
    private static final class Connections extends ChannelInitializer<SocketChannel> {
        private final Exchange.Shared server;
        private final int limit;
        private int open;

        Connections(Exchange.Shared server, int limit) {
            this.server = server;
            this.limit = limit;
        }

        @Override
        protected void initChannel(SocketChannel channel) {
            open++;
            channel.closeFuture().addListener(closed -> open--);
            // Even a refusal holds a socket for a while, so their number is limited too.
            if (open > 2 * limit) {
                channel.close();
                return;
            }
            Exchange exchange = new Exchange(server, channel);
            HttpDecoderConfig sizes = new HttpDecoderConfig()
                    .setMaxInitialLineLength(MAX_LINE_BYTES)
                    .setMaxHeaderSize(MAX_HEADER_BYTES)
                    .setMaxChunkSize(PIECE_BYTES);
            channel.pipeline().addLast(new HttpRequestDecoder(sizes), new HttpResponseEncoder(), exchange);
            if (open > limit) {
                exchange.refuse(new HttpProblem(
                        503, "busy", "the server has its limit of " + limit + " connections. Try again shortly"));
            }
        }
    }
}
