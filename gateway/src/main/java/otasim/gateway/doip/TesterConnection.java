package otasim.gateway.doip;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.link.clock.Scheduler;
import otasim.link.uds.Message;

/** One tester's TCP connection: its activation, its timers, and the acknowledgement of each of its messages. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a close.
final class TesterConnection extends SimpleChannelInboundHandler<Received> {
    private static final Logger LOG = LoggerFactory.getLogger(TesterConnection.class);
    private static final long ACTIVATION_NANOS = 2_000_000_000L;
    private static final long IDLE_NANOS = 300_000_000_000L;
    private static final int NO_SOURCE = -1;
    private static final int ACK_CODE = 0x00;
    private static final int ADDRESS_BYTES = 4;

    private final DoipEntity entity;
    private final Channel channel;
    private final Outbox outbox;
    private final Scheduler scheduler;
    private Scheduler.Timer inactivity = Scheduler.Timer.NONE;
    private Scheduler.Timer aliveCheck = Scheduler.Timer.NONE;
    private int source = NO_SOURCE;
    private boolean awaitsActivation;

    TesterConnection(DoipEntity entity, Channel channel, Outbox outbox, Scheduler scheduler) {
        this.entity = entity;
        this.channel = channel;
        this.outbox = outbox;
        this.scheduler = scheduler;
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    boolean isActive() {
        return isOpen() && source != NO_SOURCE;
    }

    boolean isActiveAs(int address) {
        return isOpen() && source == address;
    }

    boolean hasAddressOf(TesterConnection other) {
        return source == other.source;
    }

    void checkAlive(long timeoutNanos) {
        if (aliveCheck == Scheduler.Timer.NONE) {
            aliveCheck = scheduler.timeout(timeoutNanos, () -> close("it missed an alive check"));
            outbox.send(PayloadType.ALIVE_REQUEST, new Message());
        }
    }

    void respond(int ecuAddress, byte[] response) {
        if (isOpen()) {
            outbox.sendResponse(new Message().u16(ecuAddress).u16(source).bytes(response));
        }
    }

    void refuse(int ecuAddress, DiagnosticNack nack) {
        outbox.send(
                PayloadType.DIAGNOSTIC_NACK,
                new Message().u16(ecuAddress).u16(source).u8(nack.code));
    }

    void close(String reason) {
        if (isOpen()) {
            LOG.info("DoIP: dropped the tester at {}: {}", channel.remoteAddress(), reason);
            channel.close();
        }
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        inactivity = scheduler.timeout(ACTIVATION_NANOS, () -> close("it asked for no routing activation within 2 s"));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        inactivity.cancel();
        aliveCheck.cancel();
        entity.testerLeft(this);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            close(String.valueOf(cause.getMessage()));
        } else {
            channel.close();
            context.fireExceptionCaught(cause);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Received received) {
        if (!isOpen()) {
            return;
        }
        outbox.speakVersion(received.version());
        if (isActive()) {
            restartIdleTimer();
        }
        if (received instanceof Received.Payload payload) {
            handle(payload);
        } else if (received instanceof Received.BadHeader header) {
            outbox.send(PayloadType.HEADER_NACK, new Message().u8(header.nack().code));
            if (header.nack().endsConnection) {
                close("what it sent is not DoIP");
            }
        }
    }

    private void handle(Received.Payload payload) {
        // Any message shows that the tester is there, but for an answer in another's name.
        if (payload.type() != PayloadType.ALIVE_RESPONSE || payload.u16(0) == source) {
            aliveCheck.cancel();
            aliveCheck = Scheduler.Timer.NONE;
        }
        switch (payload.type()) {
            case ACTIVATION_REQUEST -> requestActivation(payload.u16(0), payload.bytes()[2] & 0xFF);
            case ALIVE_REQUEST -> outbox.send(PayloadType.ALIVE_RESPONSE, new Message().u16(DoipEntity.ADDRESS));

            case DIAGNOSTIC ->
                route(
                        payload.u16(0),
                        payload.u16(2),
                        Arrays.copyOfRange(payload.bytes(), ADDRESS_BYTES, payload.bytes().length));
            default -> {}
        }
    }

    private void requestActivation(int address, int type) {
        if (awaitsActivation) {
            return;
        }
        awaitsActivation = true;
        inactivity.cancel();
        entity.activate(this, address, type, result -> answerActivation(address, result));
    }

    private void answerActivation(int address, Activation result) {
        awaitsActivation = false;
        outbox.send(
                PayloadType.ACTIVATION_RESPONSE,
                new Message()
                        .u16(address)
                        .u16(DoipEntity.ADDRESS)
                        .u8(result.code)
                        .u32(0));
        if (result != Activation.ACCEPTED) {
            close(result.reason);
        } else if (isOpen()) {
            if (!isActive()) {
                LOG.info(
                        "DoIP: tester 0x{} at {} is active",
                        HexFormat.of().withUpperCase().toHexDigits((short) address),
                        channel.remoteAddress());
            }
            source = address;
            restartIdleTimer();
        }
    }

    private void route(int from, int to, byte[] request) {
        Message addresses = new Message().u16(to).u16(from);
        if (from != source) {
            outbox.send(PayloadType.DIAGNOSTIC_NACK, addresses.u8(DiagnosticNack.WRONG_SOURCE.code));
            close("it sent a request from an address that it has not activated");
            return;
        }
        List<EcuRoute> routes = entity.routesTo(to);
        List<EcuRoute> ready =
                routes.stream().filter(route -> route.whyNot(request).isEmpty()).toList();
        if (ready.isEmpty()) {
            refuse(
                    to,
                    routes.stream()
                            .findFirst()
                            .flatMap(route -> route.whyNot(request))
                            .orElse(DiagnosticNack.UNKNOWN_TARGET));
        } else {
            outbox.send(PayloadType.DIAGNOSTIC_ACK, addresses.u8(ACK_CODE));
            TargetType targetType = to == DoipEntity.FUNCTIONAL_ADDRESS ? TargetType.FUNCTIONAL : TargetType.PHYSICAL;
            ready.forEach(route -> route.forward(this, request, targetType));
        }
    }

    private void restartIdleTimer() {
        inactivity.cancel();
        inactivity = scheduler.timeout(IDLE_NANOS, () -> close("it was idle for 5 minutes"));
    }
}
