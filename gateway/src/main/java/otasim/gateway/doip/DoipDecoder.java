package otasim.gateway.doip;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.Optional;

/** Cuts a TCP stream into messages. A refused payload is skipped as it comes, so no length makes it hold much. */
final class DoipDecoder extends ByteToMessageDecoder {
    private long bytesToSkip;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (bytesToSkip > 0) {
            int count = (int) Math.min(bytesToSkip, in.readableBytes());
            in.skipBytes(count);
            bytesToSkip -= count;
        } else if (in.readableBytes() >= Header.BYTES) {
            readMessage(in, out);
        }
    }

    private void readMessage(ByteBuf in, List<Object> out) {
        Header header = Header.peek(in);
        Optional<Received.HeaderNack> fault = header.fault(PayloadType.Via.TCP);
        if (fault.isPresent()) {
            in.skipBytes(Header.BYTES);
            bytesToSkip = fault.get().endsConnection ? Long.MAX_VALUE : header.payloadBytes();
            out.add(new Received.BadHeader(header.versionOfAnswer(), fault.get()));
        } else if (in.readableBytes() >= Header.BYTES + header.payloadBytes()) {
            byte[] payload = new byte[(int) header.payloadBytes()];
            in.skipBytes(Header.BYTES).readBytes(payload);
            out.add(new Received.Payload(header.version(), header.type().orElseThrow(), payload));
        }
    }
}
