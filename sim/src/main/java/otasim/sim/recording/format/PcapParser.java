package otasim.sim.recording.format;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Reads pcap and pcapng.
 *
 * @param swappedIds whether CAN ids have the other byte order than their link type prescribes, as older tools wrote them
 */
record PcapParser(boolean nextGeneration, boolean swappedIds) implements RecordingFile.Parser {
    private static final int MICROSECOND_MAGIC = 0xA1B2C3D4;
    private static final int NANOSECOND_MAGIC = 0xA1B23C4D;

    static Optional<RecordingFile.Parser> recognize(byte[] head) {
        if (head.length < 12) {
            return Optional.empty();
        }
        ByteBuffer opening = ByteBuffer.wrap(head);
        boolean nextGeneration = PcapngBlocks.startsSection(opening);
        if (!nextGeneration && orderOf(opening).isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new PcapParser(nextGeneration, hasSwappedIds(nextGeneration, head)));
    }

    /** Of the classic format, whose major version is 2. */
    private static Optional<ByteOrder> orderOf(ByteBuffer header) {
        return Stream.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)
                .filter(order -> {
                    ByteBuffer fields = header.duplicate().order(order);
                    return (fields.getInt(0) == MICROSECOND_MAGIC || fields.getInt(0) == NANOSECOND_MAGIC)
                            && fields.getShort(4) == 2;
                })
                .findFirst();
    }

    private static boolean hasSwappedIds(boolean nextGeneration, byte[] head) {
        List<Packet> packets = new ArrayList<>();
        try {
            readPackets(nextGeneration, new ByteArrayInputStream(head), new Reading("", record -> {}), packets::add);
        } catch (IOException | UnreadableRecord end) {
            // The head ends anywhere, and reading the file reports any damage.
        }
        return LinkLayers.impossibleIds(packets, true) < LinkLayers.impossibleIds(packets, false);
    }

    @Override
    public String format() {
        return nextGeneration ? "pcapng" : "pcap";
    }

    @Override
    public void read(InputStream in, Reading reading) throws IOException {
        LinkLayers layers = new LinkLayers(reading, swappedIds);
        try {
            readPackets(nextGeneration, in, reading, packet -> {
                try {
                    layers.accept(packet);
                } catch (UnreadableRecord e) {
                    reading.unreadable(e);
                }
            });
        } finally {
            layers.finish();
        }
    }

    private static void readPackets(boolean nextGeneration, InputStream in, Reading reading, Consumer<Packet> packets)
            throws IOException {
        reading.at("packet", 1);
        if (nextGeneration) {
            new PcapngBlocks(reading, packets).read(in);
            return;
        }
        ByteBuffer header = Binary.read(in, 24, ByteOrder.BIG_ENDIAN);
        ByteOrder order = orderOf(header).orElseThrow(() -> new UnreadableRecord("the file changed while it was read"));
        long fractionNanos = header.order(order).getInt(0) == NANOSECOND_MAGIC ? 1 : 1_000;
        int linkType = header.getInt(20) & 0xFFFF;
        for (long number = 1; Binary.hasMore(in); number++) {
            reading.at("packet", number);
            ByteBuffer record = Binary.read(in, 16, order);
            Packet.requireWithinLimit(Binary.u32(record, 8));
            long nanos = Binary.u32(record, 0) * Line.SECONDS + Binary.u32(record, 4) * fractionNanos;
            packets.accept(new Packet("0", linkType, nanos, Binary.read(in, record.getInt(8), order)));
        }
    }
}
