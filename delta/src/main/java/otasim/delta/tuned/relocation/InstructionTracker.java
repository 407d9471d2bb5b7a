package otasim.delta.tuned.relocation;

import otasim.delta.tuned.isa.Form;
import otasim.delta.tuned.isa.InstructionTable;
import otasim.delta.tuned.isa.InstructionTables;

/** Follows the bytes produced, and guesses where instructions start. A wrong guess rights itself soon. */
public final class InstructionTracker {
    /** An upper part is forgotten after this many bytes, as its register is likely to be reused. */
    private static final int MAX_PAIR_BYTES = 24;

    private static final int LANDMARK_BYTES = 512;
    private static final int MAX_CODE_BYTES = 4 * LANDMARK_BYTES;

    private final Architecture architecture;
    private int address;
    private int recent;
    private short state;
    /** Rises at each landmark and falls with each byte. At 0 this is data, and above one landmark's worth it is code. */
    private short codeBytes;

    private byte upperRegister;
    private int upperAddress;
    private int upperTarget;
    private int upperOldBase;
    private int upperNewBase;

    public InstructionTracker(Architecture architecture) {
        this.architecture = architecture;
    }

    public void begin(int offset) {
        address = architecture.linkAddress() + offset;
        recent = 0;
        state = 0;
        codeBytes = (short) LANDMARK_BYTES;
        upperRegister = -1;
    }

    public void accept(int value) {
        recent = recent >>> 8 | value << 24;
        InstructionTable instructions = instructions();
        state = (short) instructions.nextState(state, recent, ++address);
        if (instructions.hasLandmarks()) {
            int added = phase() == 0 && instructions.isLandmark(recent) ? LANDMARK_BYTES : 0;
            codeBytes = (short) Math.min(MAX_CODE_BYTES, Math.max(0, codeBytes - 1) + added);
        }
    }

    /** Whether an instruction starts next, and these bytes are not taken for data. */
    public boolean atInstruction() {
        return (state & (InstructionTable.PHASE_MASK | InstructionTable.OPERAND)) == 0 && codeBytes > 0;
    }

    /** In sure code, pointers lie only in operands and literal pools. */
    public boolean mayBeAtPointer() {
        boolean isAligned = (address & (architecture.halfwordPointers() ? 1 : 3)) == 0;
        return state == InstructionTable.OPERAND
                || (isAligned && (codeBytes <= LANDMARK_BYTES || (state & InstructionTable.IN_POOL) != 0));
    }

    /**
     * Reads {@code word} as the instruction that comes next, and describes it in {@code reference} if it is one.
     *
     * @param sourceOffset from the next byte to where the word comes from
     */
    public boolean recognise(int word, int sourceOffset, Reference reference) {
        int index = instructions().formOf(word);
        if (index == InstructionTable.NO_FORM
                || (mayBeAtPointer() && instructions().isLiteral(word))) {
            return false;
        }
        Form form = instructions().form(index);
        if (form.origin() == Form.Origin.UPPER_PART) {
            if (form.register(word) != upperRegister || address - upperAddress > MAX_PAIR_BYTES) {
                return false;
            }
            reference.set(index, word, upperTarget + form.displacement(word), upperOldBase, upperNewBase);
            upperRegister = -1;
            return true;
        }
        int oldBase = form.base(address + sourceOffset);
        reference.set(index, word, oldBase + form.displacement(word), oldBase, form.base(address));
        if (form.kind() == Form.Kind.UPPER) {
            upperRegister = (byte) form.register(word);
            upperAddress = address;
            upperTarget = reference.target();
            upperOldBase = oldBase;
            upperNewBase = form.base(address);
        }
        return true;
    }

    /** How many bytes of the current instruction have passed: 0 to 3. */
    public int phase() {
        return state & InstructionTable.PHASE_MASK;
    }

    /** The last four bytes, the latest in the highest bits. */
    public int recent() {
        return recent;
    }

    private InstructionTable instructions() {
        return InstructionTables.of(architecture.cpu());
    }
}
