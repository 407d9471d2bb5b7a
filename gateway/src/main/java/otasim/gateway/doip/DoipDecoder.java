package otasim.gateway.doip;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.Optional;

/** Cuts a TCP stream into messages. A refused payload is skipped as it comes, so no length makes it hold much. */
final class DoipDecoder extends ByteToMessageDecoder {
    static final int USUAL_VERSION = 2;
    /** Two addresses and the longest classic ISO-TP message. */
    static final int MAX_PAYLOAD_BYTES = 4 + 4_095;

    private static final int HEADER_BYTES = 8;
    private static final int NEWEST_VERSION = 4;

    private long bytesToSkip;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (bytesToSkip > 0) {
            int count = (int) Math.min(bytesToSkip, in.readableBytes());
            in.skipBytes(count);
            bytesToSkip -= count;
        } else if (in.readableBytes() >= HEADER_BYTES) {
            readMessage(in, out);
        }
    }

    private void readMessage(ByteBuf in, List<Object> out) {
        int start = in.readerIndex();
        int version = in.getUnsignedByte(start);
        Optional<PayloadType> type = PayloadType.fromTester(in.getUnsignedShort(start + 2));
        long length = in.getUnsignedInt(start + 4);
        if (version < 1 || version > NEWEST_VERSION || in.getUnsignedByte(start + 1) != (version ^ 0xFF)) {
            out.add(refuse(in, USUAL_VERSION, Received.HeaderNack.PATTERN, length));
        } else if (type.isEmpty()) {
            out.add(refuse(in, version, Received.HeaderNack.UNKNOWN_TYPE, length));
        } else if (length > MAX_PAYLOAD_BYTES) {
            out.add(refuse(in, version, Received.HeaderNack.TOO_LARGE, length));
        } else if (!type.get().allowsLength(length)) {
            out.add(refuse(in, version, Received.HeaderNack.WRONG_LENGTH, length));
        } else if (in.readableBytes() >= HEADER_BYTES + length) {
            byte[] payload = new byte[(int) length];
            in.skipBytes(HEADER_BYTES).readBytes(payload);
            out.add(new Received.Payload(version, type.get(), payload));
        }
    }

    private Received refuse(ByteBuf in, int version, Received.HeaderNack nack, long length) {
        in.skipBytes(HEADER_BYTES);
        bytesToSkip = nack.endsConnection ? Long.MAX_VALUE : length;
        return new Received.BadHeader(version, nack);
    }
}
