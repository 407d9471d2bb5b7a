package otasim.sim.recording.format;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Sorts IP packets into the TCP streams that carry DoIP. Those have port 13400, or a segment that starts with a DoIP header. */
final class TcpStreams {
    /** Each direction counts. Beyond this, the stream that has been quiet for longest is ended. */
    private static final int MAX_STREAMS = 64;

    private static final int DOIP_PORT = 13_400;
    private static final int DOIP_TLS_PORT = 3_496;
    private static final int TCP = 6;
    private static final Set<Integer> IPV6_OPTION_HEADERS = Set.of(0, 43, 60);
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;

    private record Ends(String port, ByteBuffer source, int sourcePort, ByteBuffer target, int targetPort) {
        Ends reversed() {
            return new Ends(port, target, targetPort, source, sourcePort);
        }

        boolean has(int tcpPort) {
            return sourcePort == tcpPort || targetPort == tcpPort;
        }
    }

    private final Reading reading;
    private final Map<Ends, TcpStream> streams = new LinkedHashMap<>(16, 0.75f, true);

    TcpStreams(Reading reading) {
        this.reading = reading;
    }

    /** A fragment is passed over, and so shows as a loss. */
    void acceptIp(Packet packet, ByteBuffer ip) {
        Binary.require(ip, 20);
        int version = Binary.u8(ip, 0) >> 4;
        if (version == 4 && Binary.u8(ip, 9) == TCP && (Binary.u16(ip, 6) & 0x3FFF) == 0) {
            acceptTcp(packet, ip, 12, 4, 4 * (Binary.u8(ip, 0) & 0xF), Binary.u16(ip, 2));
        } else if (version == 6) {
            Binary.require(ip, 40);
            int protocol = Binary.u8(ip, 6);
            int offset = 40;
            for (; IPV6_OPTION_HEADERS.contains(protocol); offset += 8 + 8 * Binary.u8(ip, offset + 1)) {
                Binary.require(ip, offset + 2);
                protocol = Binary.u8(ip, offset);
            }
            if (protocol == TCP) {
                acceptTcp(packet, ip, 8, 16, offset, Binary.u16(ip, 4) == 0 ? 0 : 40 + Binary.u16(ip, 4));
            }
        }
        reading.irrelevant();
    }

    /** {@code ipBytes} is 0 where the network card was left to cut the segment up. */
    private void acceptTcp(
            Packet packet, ByteBuffer ip, int addressOffset, int addressBytes, int tcpOffset, int ipBytes) {
        ByteBuffer tcp = Binary.from(ip, tcpOffset);
        Binary.require(tcp, 20);
        int dataOffset = tcpOffset + 4 * (Binary.u8(tcp, 12) >> 4);
        int length = (ipBytes == 0 ? ip.limit() : ipBytes) - dataOffset;
        if (length < 0 || dataOffset < tcpOffset + 20) {
            throw new UnreadableRecord("its TCP header has an impossible length");
        }
        byte[] data = dataOffset >= ip.limit()
                ? new byte[0]
                : Binary.bytes(ip, dataOffset, Math.min(length, ip.limit() - dataOffset));
        Ends ends = new Ends(
                packet.port(),
                ByteBuffer.wrap(Binary.bytes(ip, addressOffset, addressBytes)),
                Binary.u16(tcp, 0),
                ByteBuffer.wrap(Binary.bytes(ip, addressOffset + addressBytes, addressBytes)),
                Binary.u16(tcp, 2));
        int flags = Binary.u8(tcp, 13);
        TcpStream opposite = streams.get(ends.reversed());
        if (opposite != null && (flags & ACK) != 0) {
            opposite.acknowledged(tcp.getInt(8), length > 0);
        }
        TcpStream stream = streams.get(ends);
        int sequence = tcp.getInt(4) + ((flags & SYN) != 0 ? 1 : 0);
        boolean isNew = stream == null || ((flags & SYN) != 0 && !stream.startedAt(sequence));
        if (isNew
                && (stream != null || opposite != null || ends.has(DOIP_PORT) || DoipMessages.startsMessage(data, 0))) {
            stream = open(ends, sequence);
        }
        if (stream != null && length > 0) {
            stream.add(sequence, new TcpStream.Segment(data, length, packet.nanos()));
        } else if (length > 0 && ends.has(DOIP_TLS_PORT)) {
            reading.foreign("DoIP messages that are encrypted with TLS");
        }
    }

    private TcpStream open(Ends ends, int sequence) {
        TcpStream ended = streams.remove(
                streams.size() < MAX_STREAMS || streams.containsKey(ends)
                        ? ends
                        : streams.keySet().iterator().next());
        if (ended != null) {
            ended.finish();
        }
        TcpStream stream = new TcpStream(
                sequence,
                new DoipMessages(reading, name(ends.port(), ends.source()), name(ends.port(), ends.target())));
        streams.put(ends, stream);
        return stream;
    }

    private static String name(String port, ByteBuffer address) {
        try {
            String host = InetAddress.getByAddress(Binary.bytes(address, 0, address.limit()))
                    .getHostAddress();
            return port.equals("0") ? host : host + " on " + port;
        } catch (UnknownHostException e) {
            throw new IllegalStateException("an IP address has 4 or 16 bytes", e);
        }
    }

    void finish() {
        streams.values().forEach(TcpStream::finish);
    }
}
