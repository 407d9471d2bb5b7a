package otasim.delta.tuned.relocation;

import otasim.delta.tuned.isa.Form;
import otasim.delta.tuned.isa.InstructionTables;

/** A pointer or instruction that refers to an address, on its way from a copy's source to the new image. */
public final class Reference {
    private static final byte POINTER = -1;

    private final Architecture architecture;
    private byte formIndex;
    private int word;
    private int target;
    private int base;
    private int drift;

    public Reference(Architecture architecture) {
        this.architecture = architecture;
    }

    public void setPointer(int pointer) {
        set(POINTER, pointer, architecture.ordered(pointer), 0, 0);
    }

    void set(int newFormIndex, int newWord, int newTarget, int oldBase, int newBase) {
        formIndex = (byte) newFormIndex;
        word = form().trimmed(newWord);
        target = newTarget;
        base = oldBase;
        drift = newBase - oldBase;
    }

    public Form form() {
        return formIndex == POINTER
                ? architecture.pointerForm()
                : InstructionTables.of(architecture.cpu()).form(formIndex);
    }

    /** Its bytes in the source. */
    public int word() {
        return word;
    }

    /** The address that it refers to in the source. */
    public int target() {
        return target;
    }

    /** The address that it counts from in the source, or 0 if it is absolute. */
    public int base() {
        return base;
    }

    /** The shift of its target that would leave its bytes as they are. */
    public int drift() {
        return drift;
    }

    /** Its bytes in the new image if its target has moved by {@code shift}. */
    public int wordFor(int shift) {
        return shift == drift ? word : form().plus(word, shift - drift);
    }

    /** The inverse of {@link #wordFor}. */
    public int shiftOf(int newWord) {
        return form().change(word, newWord) + drift;
    }
}
