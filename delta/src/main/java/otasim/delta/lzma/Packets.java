package otasim.delta.lzma;

/** Spells out each part of a packet as decisions. The encoder and its price list share it, so they cannot disagree. */
final class Packets {
    private final BitSink sink;

    Packets(BitSink sink) {
        this.sink = sink;
    }

    void literal(int state, byte[] data, int position) {
        sink.decide(Model.IS_COPY + state, 0);
        sink.tree(Model.literalTree(position == 0 ? 0 : data[position - 1]), Byte.SIZE, data[position]);
    }

    void matchKind(int state) {
        sink.decide(Model.IS_COPY + state, 1);
        sink.decide(Model.IS_REPEAT + state, 0);
    }

    /** Only the most recent distance, of age 0, can be repeated for a single byte. */
    void repeatKind(int state, int age, boolean isLong) {
        sink.decide(Model.IS_COPY + state, 1);
        sink.decide(Model.IS_REPEAT + state, 1);
        sink.decide(Model.IS_OLDER_THAN_FIRST + state, age > 0 ? 1 : 0);
        if (age == 0) {
            sink.decide(Model.IS_LONG + state, isLong ? 1 : 0);
            return;
        }
        sink.decide(Model.IS_OLDER_THAN_SECOND + state, age > 1 ? 1 : 0);
        if (age > 1) {
            sink.decide(Model.IS_FOURTH + state, age - 2);
        }
    }

    void length(int number, int bytes) {
        number(number, 0, bytes - 1);
    }

    void distance(int context, int distance) {
        number(Model.DISTANCE, context, distance);
    }

    private void number(int number, int context, int value) {
        int width = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(value);
        int highBits = Math.min(width, Model.HIGH_BITS);
        int lowBits = Math.min(width - highBits, Model.LOW_BITS);
        sink.tree(Model.widthTree(number, context), Model.WIDTH_BITS, width);
        sink.tree(Model.highTree(number, width), highBits, value >> (width - highBits));
        sink.even(width - highBits - lowBits, value >> lowBits);
        sink.tree(number, lowBits, value);
    }
}
