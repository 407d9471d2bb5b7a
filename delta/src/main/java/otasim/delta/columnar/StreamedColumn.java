package otasim.delta.columnar;

import java.util.Arrays;
import otasim.delta.decode.Arena;
import otasim.delta.decode.DecoderContext;
import otasim.delta.decode.Operation;
import otasim.delta.decode.PatchException;
import otasim.delta.decode.Work;
import otasim.delta.prefix.BitReader;

/** Reads columns on the ECU, a byte per step, with no table but the column's own symbols. */
final class StreamedColumn {
    private static final int SYMBOLS = 256;

    static final int RAM_BYTES = Arena.scalarBytesOf(StreamedColumn.class)
            + Arena.scalarBytesOf(BitReader.class)
            + SYMBOLS
            + Coding.MAX_HUFFMAN_BITS * Short.BYTES;

    private final BitReader bits;
    private final Work work;
    private final byte[] table;
    private final short[] codesOfLength;
    private boolean hasHeader;
    private Coding coding = Coding.STORED;
    private byte parameter;
    private short tableSize;
    private short tableFilled;
    private byte commonest;
    private byte previous;
    private short runLeft;

    StreamedColumn(DecoderContext context) {
        context.arena().scalars("column state", StreamedColumn.class);
        table = context.arena().bytes("symbol table", SYMBOLS);
        codesOfLength = context.arena().shorts("Huffman code counts", Coding.MAX_HUFFMAN_BITS);
        bits = new BitReader(context);
        work = context.work();
    }

    /** Reads some of what precedes the column's codes, or returns true if nothing of that is left. */
    boolean prepare() {
        if (!hasHeader) {
            readHeader();
            return false;
        }
        if (tableFilled < tableSize) {
            table[tableFilled++] = (byte) bits.read(Byte.SIZE);
            work.add(Operation.RAM_MOVE, 1);
            return false;
        }
        return true;
    }

    int next() {
        int symbol = nextSymbol();
        return switch (coding.symbols) {
            case BYTES -> symbol;
            case VALUES -> symbol + commonest;
            case DIFFERENCES -> {
                previous = (byte) (previous + commonest + Coding.unfold(symbol));
                yield previous;
            }
            case INDEXES -> {
                if (symbol >= tableSize) {
                    throw PatchException.damaged("a column uses a symbol that its table lacks");
                }
                yield table[symbol];
            }
        };
    }

    void end() {
        if (runLeft > 0) {
            throw PatchException.damaged("a run is longer than its column");
        }
        bits.alignToByte();
        hasHeader = false;
    }

    private void readHeader() {
        int header = bits.read(Byte.SIZE);
        coding = Coding.ofHeader(header).orElseThrow(() -> PatchException.damaged("a column's coding is unknown"));
        parameter = (byte) Coding.parameterOf(header);
        hasHeader = true;
        tableSize = 0;
        tableFilled = 0;
        switch (coding.symbols) {
            case BYTES -> {}
            case VALUES -> commonest = (byte) bits.read(Byte.SIZE);
            case DIFFERENCES -> {
                commonest = (byte) bits.read(Byte.SIZE);
                previous = (byte) bits.read(Byte.SIZE);
            }
            case INDEXES -> tableSize = (short) (1 + (coding == Coding.FIXED_WIDTH ? parameter : bits.read(Byte.SIZE)));
        }
        if (coding == Coding.HUFFMAN) {
            readCodeCounts();
        }
    }

    private void readCodeCounts() {
        Arrays.fill(codesOfLength, (short) 0);
        work.add(Operation.TABLE_RESET, codesOfLength.length);
        int left = tableSize;
        for (int i = 0; i < parameter - 1; i++) {
            codesOfLength[i] = (short) bits.read(Byte.SIZE);
            left -= codesOfLength[i];
        }
        if (left < 1) {
            throw PatchException.damaged("a column has more codes than symbols");
        }
        codesOfLength[parameter - 1] = (short) left;
    }

    private int nextSymbol() {
        return switch (coding.code) {
            case STORED -> bits.read(Byte.SIZE);
            case RUNS -> nextOfRun();
            case FIXED -> bits.read(Coding.widthFor(parameter));
            case ESCAPE -> bits.readBit() == 0 ? 0 : 1 + bits.read(parameter);
            case RICE -> nextRice();
            case HUFFMAN -> bits.readRank(codesOfLength);
        };
    }

    private int nextOfRun() {
        if (runLeft == 0) {
            previous = (byte) bits.read(Byte.SIZE);
            runLeft = (short) (1 + bits.read(Byte.SIZE));
        }
        runLeft--;
        return previous;
    }

    private int nextRice() {
        for (int zeros = 0; zeros < Coding.MAX_UNARY_ZEROS; zeros++) {
            if (bits.readBit() == 1) {
                return zeros << parameter | bits.read(parameter);
            }
        }
        return bits.read(Byte.SIZE);
    }
}
