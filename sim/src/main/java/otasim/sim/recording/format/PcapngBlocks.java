package otasim.sim.recording.format;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Takes the packets out of pcapng: sections, each with its byte order, its interfaces and their packets. */
final class PcapngBlocks {
    private static final int SECTION = 0x0A0D0D0A;
    private static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
    private static final int INTERFACE = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int PACKET = 6;
    private static final int NAME_OPTION = 2;
    private static final int RESOLUTION_OPTION = 9;
    private static final int OFFSET_OPTION = 14;
    private static final int MAX_NAME_BYTES = 64;

    /** The type and the length before a block's body, and the length again after it. */
    private static final int FRAMING_BYTES = 12;

    private record Port(String name, int linkType, BigDecimal tickNanos, long offsetSeconds) {
        long nanos(long ticks) {
            BigDecimal nanos = tickNanos.multiply(BigDecimal.valueOf(ticks)).add(BigDecimal.valueOf(offsetSeconds, -9));
            if (nanos.signum() < 0 || nanos.compareTo(BigDecimal.valueOf(Reading.MAX_NANOS)) > 0) {
                throw new UnreadableRecord("its time is out of range");
            }
            return nanos.longValue();
        }
    }

    private final Reading reading;
    private final Consumer<Packet> packets;
    private final List<Port> ports = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long packetNumber = 1;

    PcapngBlocks(Reading reading, Consumer<Packet> packets) {
        this.reading = reading;
        this.packets = packets;
    }

    static boolean startsSection(ByteBuffer block) {
        return block.getInt(0) == SECTION
                && (block.getInt(8) == BYTE_ORDER_MAGIC || block.getInt(8) == Integer.reverseBytes(BYTE_ORDER_MAGIC));
    }

    void read(InputStream in) throws IOException {
        while (Binary.hasMore(in)) {
            in.mark(FRAMING_BYTES);
            ByteBuffer header = Binary.read(in, FRAMING_BYTES, ByteOrder.BIG_ENDIAN);
            in.reset();
            if (startsSection(header)) {
                order = header.getInt(8) == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
                ports.clear();
            }
            int type = header.order(order).getInt(0);
            long length = Binary.u32(header, 4);
            if (length < FRAMING_BYTES || length % 4 != 0) {
                throw new UnreadableRecord("a block has an impossible length");
            }
            if (type != INTERFACE && type != PACKET && type != OBSOLETE_PACKET && type != SIMPLE_PACKET) {
                Binary.skip(in, length);
                continue;
            }
            Packet.requireWithinLimit(length);
            ByteBuffer block = Binary.read(in, (int) length, order);
            if (block.getInt(block.limit() - 4) != length) {
                throw new UnreadableRecord("a block's two lengths differ");
            }
            ByteBuffer body = Binary.from(block.limit(block.limit() - 4), 8);
            if (type == INTERFACE) {
                addPort(body);
            } else {
                readPacket(type, body);
            }
        }
    }

    private void addPort(ByteBuffer body) {
        Binary.require(body, 8);
        if (ports.size() == Reading.MAX_CHANNELS) {
            throw new UnreadableRecord("it has more than the limit of " + Reading.MAX_CHANNELS + " interfaces");
        }
        String name = Integer.toString(ports.size());
        BigDecimal tickNanos = BigDecimal.valueOf(1_000);
        long offsetSeconds = 0;
        for (int at = 8; at + 4 <= body.limit(); at += 4 + (Binary.u16(body, at + 2) + 3) / 4 * 4) {
            int option = Binary.u16(body, at);
            byte[] value = Binary.bytes(body, at + 4, Binary.u16(body, at + 2));
            if (option == NAME_OPTION && value.length > 0) {
                name = new String(value, 0, Math.min(value.length, MAX_NAME_BYTES), StandardCharsets.UTF_8)
                        .replace("\0", "");
            } else if (option == RESOLUTION_OPTION && value.length == 1) {
                // The top bit chooses powers of 2 over powers of 10.
                tickNanos = BigDecimal.valueOf(Line.SECONDS)
                        .divide(BigDecimal.valueOf(value[0] < 0 ? 2 : 10).pow(value[0] & 0x7F));
            } else if (option == OFFSET_OPTION && value.length == Long.BYTES) {
                offsetSeconds = body.getLong(at + 4);
            }
        }
        // Merged captures may have two interfaces of one name.
        String unique = ports.stream().map(Port::name).anyMatch(name::equals) ? name + "#" + ports.size() : name;
        ports.add(new Port(unique, Binary.u16(body, 0), tickNanos, offsetSeconds));
    }

    private void readPacket(int type, ByteBuffer body) {
        try {
            if (type == SIMPLE_PACKET) {
                throw new UnreadableRecord("it has no time");
            }
            Binary.require(body, 20);
            long portIndex = type == PACKET ? Binary.u32(body, 0) : Binary.u16(body, 0);
            if (portIndex >= ports.size() || Binary.u32(body, 12) > body.limit() - 20) {
                throw new UnreadableRecord("its interface or its length is wrong");
            }
            Port port = ports.get((int) portIndex);
            long nanos = port.nanos(Binary.u32(body, 4) << 32 | Binary.u32(body, 8));
            packets.accept(new Packet(
                    port.name(), port.linkType(), nanos, Binary.from(body, 20).limit(body.getInt(12))));
        } catch (UnreadableRecord e) {
            reading.unreadable(e);
        }
        reading.at("packet", ++packetNumber);
    }
}
