package otasim.delta.lzma;

import java.util.Arrays;
import otasim.delta.bytes.RangeEncoder;

/** Compresses for {@link LzmaDecoder}. The result has no end mark: its reader must know when to stop. */
public final class LzmaEncoder extends RangeEncoder implements BitSink {
    private final short[] probabilities = new short[Model.PROBABILITIES];

    private LzmaEncoder() {
        Arrays.fill(probabilities, Model.EVEN_ODDS);
    }

    public static byte[] compress(byte[] data) {
        LzmaEncoder encoder = new LzmaEncoder();
        Packets packets = new Packets(encoder);
        Parser parser = new Parser(data, encoder.probabilities);
        long history = History.START;
        int position = 0;
        while (position < data.length) {
            for (Parser.Packet packet : parser.plan(position, history)) {
                if (packet.distance() == 0) {
                    packets.literal(History.state(history), data, position);
                } else {
                    writeCopy(packets, history, packet);
                }
                history = History.after(history, packet.bytes(), packet.distance());
                position += packet.bytes();
            }
        }
        return encoder.finish(Byte.SIZE);
    }

    @Override
    public void decide(int index, int bit) {
        narrow(probabilities[index], Model.PROBABILITY_BITS, bit);
        probabilities[index] = Model.adapt(probabilities[index], bit);
    }

    @Override
    public void tree(int root, int bits, int value) {
        int node = 1;
        for (int i = bits - 1; i >= 0; i--) {
            int bit = value >> i & 1;
            decide(root + node, bit);
            node = node << 1 | bit;
        }
    }

    @Override
    public void even(int bits, int value) {
        for (int i = bits - 1; i >= 0; i--) {
            narrow(1, 1, value >> i & 1);
        }
    }

    private static void writeCopy(Packets packets, long history, Parser.Packet packet) {
        int age = History.ageOf(history, packet.distance());
        if (age < 0) {
            packets.matchKind(History.state(history));
            packets.length(Model.MATCH_LENGTH, packet.bytes());
            packets.distance(Model.distanceContext(packet.bytes()), packet.distance());
            return;
        }
        packets.repeatKind(History.state(history), age, packet.bytes() > 1);
        if (packet.bytes() > 1) {
            packets.length(Model.REPEAT_LENGTH, packet.bytes());
        }
    }
}
