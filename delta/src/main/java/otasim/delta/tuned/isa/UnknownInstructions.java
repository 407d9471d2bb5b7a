package otasim.delta.tuned.isa;

/** Data, or code of a CPU that has no class here: a series of words. */
final class UnknownInstructions extends InstructionTable {
    UnknownInstructions() {
        super(0);
    }

    @Override
    public int nextState(int state, int recent, int nextAddress) {
        return nextAddress & PHASE_MASK;
    }
}
