package otasim.gateway.doip;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.link.clock.Scheduler;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;

/** The entity's UDP side: it says which vehicle this is, how many testers it has, and whether its ECUs can be reached. */
@SuppressWarnings("FutureReturnValueIgnored") // An answer that cannot be sent is as lost as any datagram.
final class Discovery extends SimpleChannelInboundHandler<DatagramPacket> {
    static final int MAX_ANSWERS_A_SECOND = 100;

    private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);

    private static final byte[] VIN = Identifiers.SYNTHETIC_VIN.getBytes(StandardCharsets.US_ASCII);
    /** An EID is usually a MAC address, and this one is from the range that no maker owns. It is the group's id too. */
    private static final byte[] EID = {0x02, 0x00, 0x00, 0x00, 0x10, 0x00};

    private static final int NO_FURTHER_ACTION = 0x00;
    private static final int VIN_AND_GROUP_IN_SYNC = 0x00;
    private static final int GATEWAY_NODE = 0x00;
    private static final int NOT_READY = 0x00;
    private static final int READY = 0x01;

    private static final int ANNOUNCEMENTS = 3;
    private static final long ANNOUNCEMENT_PAUSE_NANOS = 500_000_000;
    private static final long SECOND_NANOS = 1_000_000_000;

    /** These get no header nack, which two entities would otherwise send each other for ever. */
    private static final Set<PayloadType> FROM_ENTITIES = Set.of(
            PayloadType.HEADER_NACK,
            PayloadType.ANNOUNCEMENT,
            PayloadType.STATUS_RESPONSE,
            PayloadType.POWER_MODE_RESPONSE);

    private final DoipEntity entity;
    private final Scheduler scheduler;
    private final Optional<InetSocketAddress> announceTo;
    private int answersThisSecond;

    Discovery(DoipEntity entity, Scheduler scheduler, Optional<InetSocketAddress> announceTo) {
        this.entity = entity;
        this.scheduler = scheduler;
        this.announceTo = announceTo;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        announceTo.ifPresent(listener -> announce(context.channel(), listener, ANNOUNCEMENTS));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
        if (datagram.content().readableBytes() < Header.BYTES || answersThisSecond == MAX_ANSWERS_A_SECOND) {
            return;
        }
        Header header = Header.peek(datagram.content());
        answer(header, ByteBufUtil.getBytes(datagram.content().skipBytes(Header.BYTES)))
                .ifPresent(answer -> {
                    if (answersThisSecond++ == 0) {
                        scheduler.timeout(SECOND_NANOS, () -> answersThisSecond = 0);
                    }
                    context.writeAndFlush(new DatagramPacket(answer, datagram.sender()));
                });
    }

    private Optional<ByteBuf> answer(Header header, byte[] payload) {
        if (header.type().filter(FROM_ENTITIES::contains).isPresent()) {
            return Optional.empty();
        }
        int version = header.versionOfAnswer();
        Optional<Received.HeaderNack> fault = header.fault(PayloadType.Via.UDP);
        if (fault.isPresent() || payload.length != header.payloadBytes()) {
            int code = fault.orElse(Received.HeaderNack.WRONG_LENGTH).code;
            return Optional.of(Header.wrap(version, PayloadType.HEADER_NACK, new Message().u8(code)));
        }
        return switch (header.type().orElseThrow()) {
            case STATUS_REQUEST -> Optional.of(status(version));
            case POWER_MODE_REQUEST -> Optional.of(powerMode(version));
            case IDENTIFICATION_BY_EID ->
                Arrays.equals(payload, EID) ? Optional.of(identification(version)) : Optional.empty();
            case IDENTIFICATION_BY_VIN ->
                Arrays.equals(payload, VIN) ? Optional.of(identification(version)) : Optional.empty();
            default -> Optional.of(identification(version));
        };
    }

    private static ByteBuf identification(int version) {
        Message payload = new Message()
                .bytes(VIN)
                .u16(DoipEntity.ADDRESS)
                .bytes(EID)
                .bytes(EID)
                .u8(NO_FURTHER_ACTION)
                .u8(VIN_AND_GROUP_IN_SYNC);
        return Header.wrap(version, PayloadType.ANNOUNCEMENT, payload);
    }

    private ByteBuf status(int version) {
        Message payload = new Message()
                .u8(GATEWAY_NODE)
                .u8(DoipEntity.MAX_ACTIVE_TESTERS)
                .u8(entity.activeTesters())
                .u32(Header.MAX_PAYLOAD_BYTES);
        return Header.wrap(version, PayloadType.STATUS_RESPONSE, payload);
    }

    private ByteBuf powerMode(int version) {
        Message payload = new Message().u8(entity.reachesAnEcu() ? READY : NOT_READY);
        return Header.wrap(version, PayloadType.POWER_MODE_RESPONSE, payload);
    }

    private void announce(Channel channel, InetSocketAddress listener, int times) {
        scheduler.timeout(ANNOUNCEMENT_PAUSE_NANOS, () -> {
            if (channel.isOpen()) {
                channel.writeAndFlush(new DatagramPacket(identification(Header.USUAL_VERSION), listener))
                        .addListener(sent -> {
                            if (!sent.isSuccess()) {
                                LOG.warn(
                                        "DoIP: cannot announce to {} ({}). Name one host that the DoIP address can reach",
                                        listener,
                                        sent.cause().getMessage());
                            } else if (times > 1) {
                                announce(channel, listener, times - 1);
                            }
                        });
            }
        });
    }
}
