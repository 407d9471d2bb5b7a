package otasim.sim.recording.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Unwraps a packet's link layer, down to a SocketCAN frame or an IP packet. */
final class LinkLayers {
    private static final int BSD_LOOPBACK = 0;
    private static final int ETHERNET = 1;
    private static final int OPENBSD_LOOPBACK = 108;
    private static final int LINUX_COOKED = 113;
    private static final int SOCKETCAN = 227;
    private static final int EXPORTED_PDU = 252;
    private static final int LINUX_COOKED_2 = 276;
    private static final Set<Integer> RAW_IP = Set.of(12, 14, 101, 228, 229);

    private static final int CAN_PROTOCOL = 0x000C;
    private static final int CAN_FD_PROTOCOL = 0x000D;
    private static final int CAN_XL_PROTOCOL = 0x000E;
    private static final int IPV4_PROTOCOL = 0x0800;
    private static final int IPV6_PROTOCOL = 0x86DD;
    private static final Set<Integer> VLAN_PROTOCOLS = Set.of(0x8100, 0x88A8, 0x9100);
    private static final int OUTGOING = 4;
    private static final int PROTOCOL_NAME_TAG = 12;

    private final Reading reading;
    private final SocketCanFrames can;
    private final TcpStreams tcp;

    LinkLayers(Reading reading, boolean swappedIds) {
        this.reading = reading;
        can = new SocketCanFrames(reading, swappedIds);
        tcp = new TcpStreams(reading);
    }

    /** How many of the CAN frames would have an id that cannot be. */
    static long impossibleIds(List<Packet> packets, boolean swapped) {
        return packets.stream()
                .flatMap(packet -> canFrame(packet).stream())
                .filter(frame -> frame.limit() >= Integer.BYTES
                        && !SocketCanFrames.isPossible(SocketCanFrames.idWord(frame, swapped)))
                .count();
    }

    /** In the byte order of its id: big-endian under its own link type, and the writer's in a cooked capture. */
    private static Optional<ByteBuffer> canFrame(Packet packet) {
        if (packet.linkType() == SOCKETCAN) {
            return Optional.of(networkOrder(packet));
        }
        int protocol = cookedProtocol(packet);
        return protocol == CAN_PROTOCOL || protocol == CAN_FD_PROTOCOL
                ? Optional.of(Binary.from(packet.bytes(), cookedHeaderBytes(packet)))
                : Optional.empty();
    }

    private static ByteBuffer networkOrder(Packet packet) {
        return packet.bytes().duplicate().order(ByteOrder.BIG_ENDIAN);
    }

    private static int cookedHeaderBytes(Packet packet) {
        return packet.linkType() == LINUX_COOKED ? 16 : 20;
    }

    /** -1 for a packet of another link type. */
    private static int cookedProtocol(Packet packet) {
        boolean isCooked = packet.linkType() == LINUX_COOKED || packet.linkType() == LINUX_COOKED_2;
        return isCooked && packet.bytes().limit() >= cookedHeaderBytes(packet)
                ? Binary.u16(networkOrder(packet), packet.linkType() == LINUX_COOKED ? 14 : 0)
                : -1;
    }

    void accept(Packet packet) {
        ByteBuffer bytes = networkOrder(packet);
        switch (packet.linkType()) {
            case SOCKETCAN -> can.accept(packet.port(), packet.nanos(), bytes, false);
            case LINUX_COOKED, LINUX_COOKED_2 -> acceptCooked(packet, bytes);
            case BSD_LOOPBACK, OPENBSD_LOOPBACK -> tcp.acceptIp(packet, Binary.from(bytes, 4));
            case EXPORTED_PDU -> acceptExported(packet, bytes);
            case ETHERNET -> {
                ByteBuffer payload = Binary.from(bytes, 14);
                acceptPayload(packet, Binary.u16(bytes, 12), payload);
            }
            default -> {
                if (RAW_IP.contains(packet.linkType())) {
                    tcp.acceptIp(packet, bytes);
                } else {
                    reading.foreign("packets of link type " + packet.linkType());
                }
            }
        }
    }

    /** Only the second version says on which interface a packet was. */
    private void acceptCooked(Packet packet, ByteBuffer bytes) {
        ByteBuffer payload = Binary.from(bytes, cookedHeaderBytes(packet));
        Optional<ByteBuffer> frame = canFrame(packet);
        if (frame.isEmpty()) {
            acceptPayload(packet, cookedProtocol(packet), payload);
        } else if (packet.linkType() == LINUX_COOKED) {
            can.accept(packet.port(), packet.nanos(), frame.get(), Binary.u16(bytes, 0) == OUTGOING);
        } else {
            can.accept(
                    packet.port() + "/" + Binary.u32(bytes, 4),
                    packet.nanos(),
                    frame.get(),
                    Binary.u8(bytes, 10) == OUTGOING);
        }
    }

    /** Wireshark saves a candump log so: tags up to an empty one, then the frame in the writer's byte order. */
    private void acceptExported(Packet packet, ByteBuffer bytes) {
        String protocol = "";
        int offset = 0;
        for (int tag = -1; tag != 0; ) {
            Binary.require(bytes, offset + 4);
            tag = Binary.u16(bytes, offset);
            byte[] value = Binary.bytes(bytes, offset + 4, Binary.u16(bytes, offset + 2));
            protocol = tag == PROTOCOL_NAME_TAG ? new String(value, StandardCharsets.US_ASCII).trim() : protocol;
            offset += 4 + value.length;
        }
        if (protocol.equals("can-hostendian") || protocol.equals("canfd")) {
            can.accept(packet.port(), packet.nanos(), Binary.from(packet.bytes(), offset), false);
        } else {
            reading.foreign("packets that Wireshark exported from other protocols than CAN");
        }
    }

    private void acceptPayload(Packet packet, int outerProtocol, ByteBuffer outer) {
        int protocol = outerProtocol;
        int offset = 0;
        for (; VLAN_PROTOCOLS.contains(protocol); offset += 4) {
            Binary.require(outer, offset + 4);
            protocol = Binary.u16(outer, offset + 2);
        }
        if (protocol == IPV4_PROTOCOL || protocol == IPV6_PROTOCOL) {
            tcp.acceptIp(packet, Binary.from(outer, offset));
        } else if (protocol == CAN_XL_PROTOCOL && packet.linkType() != ETHERNET) {
            reading.foreign("CAN XL frames");
        } else {
            reading.irrelevant();
        }
    }

    void finish() {
        tcp.finish();
    }
}
