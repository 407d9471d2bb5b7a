package otasim.link.wire;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One TCP connection. A peer that stops reading is dropped. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write closes the channel, which is reported
final class TcpWire extends SimpleChannelInboundHandler<ByteBuf> implements Wire {
    private static final int MAX_UNSENT_BYTES = 2 << 20;
    private static final int SOCKET_BUFFER_BYTES = 64 << 10;
    private static final int CONNECT_TIMEOUT_MILLIS = 2000;

    private final Channel channel;
    private final Owner owner;
    private @Nullable Session session;
    private @Nullable String closeReason;

    TcpWire(Channel channel, Owner owner) {
        this.channel = channel;
        this.owner = owner;
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        channel.config().setOption(ChannelOption.SO_SNDBUF, SOCKET_BUFFER_BYTES);
        channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(MAX_UNSENT_BYTES / 2, MAX_UNSENT_BYTES));
    }

    static Wire connect(EventLoop loop, WireAddress.Tcp address, Owner owner) {
        Channel channel = new NioSocketChannel();
        TcpWire wire = new TcpWire(channel, owner);
        new Bootstrap()
                .group(loop)
                .channelFactory((io.netty.channel.ChannelFactory<Channel>) () -> channel)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(wire)
                .connect(address.host(), address.port())
                .addListener(attempt -> {
                    if (!attempt.isSuccess()) {
                        owner.lost(describe(attempt.cause()));
                    }
                });
        return wire;
    }

    private static String describe(Throwable failure) {
        if (failure instanceof UnknownHostException) {
            return "the host is unknown; check its name";
        }
        return failure instanceof ConnectException
                ? "nothing accepts connections there; start the ECU, or check the address"
                : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        // Dialling a free local port often enough ends in a socket connected to itself, which would block that port.
        if (channel.localAddress().equals(channel.remoteAddress())) {
            hangUp(describe(new ConnectException()));
        } else {
            session = owner.opened(this);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
        if (session != null) {
            session.received(bytes.nioBuffer());
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        if (session != null) {
            session.ended();
        }
        owner.lost(Objects.requireNonNullElse(closeReason, "the other end closed the connection"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        hangUp(describe(failure));
    }

    @Override
    public void write(String ascii) {
        if (channel.isWritable()) {
            channel.writeAndFlush(ByteBufUtil.writeAscii(channel.alloc(), ascii));
        } else if (channel.isActive()) {
            hangUp("the other end has stopped reading");
        }
    }

    @Override
    public void hangUp(String reason) {
        if (closeReason == null) {
            closeReason = reason;
            channel.close();
        }
    }
}
