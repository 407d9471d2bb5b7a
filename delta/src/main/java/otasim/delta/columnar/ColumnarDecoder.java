package otasim.delta.columnar;

import otasim.delta.bytes.Fields;
import otasim.delta.decode.Arena;
import otasim.delta.decode.BlockDecoder;
import otasim.delta.decode.DecoderContext;
import otasim.delta.decode.Operation;
import otasim.delta.decode.PatchException;

/** The ECU's half: fills one group in RAM column by column, and then hands it on in record order. */
final class ColumnarDecoder implements BlockDecoder {
    static final int FIXED_RAM_BYTES = Arena.scalarBytesOf(ColumnarDecoder.class) + StreamedColumn.RAM_BYTES;

    private final DecoderContext context;
    private final StreamedColumn reader;
    private byte[] group = new byte[0];
    private int recordBytes;
    private int groupBytes;
    private int column;
    /** Where the column's next byte goes; once all columns are read, the next byte to hand on. */
    private int position;

    ColumnarDecoder(DecoderContext context) {
        this.context = context;
        context.arena().scalars("group state", ColumnarDecoder.class);
        reader = new StreamedColumn(context);
    }

    @Override
    public boolean readParameters() {
        group = context.arena().bytes("group buffer", Fields.readVarint(context.input()::next));
        return true;
    }

    @Override
    public void beginBlock(int block) {
        recordBytes = Fields.readVarint(context.input()::next);
        if (recordBytes < 1 || recordBytes > group.length) {
            throw PatchException.damaged("a record of " + recordBytes + " bytes does not fit its group");
        }
        beginGroup();
    }

    @Override
    public void step() {
        if (column == Math.min(recordBytes, groupBytes)) {
            handOn();
        } else if (reader.prepare()) {
            group[position] = (byte) reader.next();
            context.work().add(Operation.RAM_MOVE, 1);
            position += recordBytes;
            if (position >= groupBytes) {
                reader.end();
                column++;
                position = column == Math.min(recordBytes, groupBytes) ? 0 : column;
            }
        }
    }

    private void beginGroup() {
        groupBytes = Math.min(
                group.length / recordBytes * recordBytes, context.output().remainingBytes());
        column = 0;
        position = 0;
    }

    private void handOn() {
        while (position < groupBytes && context.output().roomBytes() > 0) {
            context.output().put(group[position++]);
        }
        if (position == groupBytes) {
            beginGroup();
        }
    }
}
