package otasim.delta.tuned;

import otasim.delta.bytes.Words;
import otasim.delta.tuned.isa.Form;
import otasim.delta.tuned.relocation.InstructionTracker;
import otasim.delta.tuned.relocation.Reference;
import otasim.delta.tuned.relocation.Relocation;

/** Rewrites an image so that far references to the same thing have the same bytes, wherever they lie. */
final class NormalForm {
    private NormalForm() {}

    /** Each far reference becomes an absolute one; in the old image, with its target moved. */
    static byte[] of(byte[] image, Relocation relocation, boolean isNew) {
        byte[] form = image.clone();
        InstructionTracker tracker = new InstructionTracker(relocation.architecture());
        Reference reference = new Reference(relocation.architecture());
        tracker.begin(0);
        int referenceEnd = 0;
        for (int offset = 0; offset + Integer.BYTES <= image.length; offset++) {
            if (offset >= referenceEnd && findFar(tracker, image, offset, reference)) {
                int word = reference.wordFor(
                        reference.base() + (isNew ? 0 : relocation.map().shiftAt(reference.target())));
                if (word != reference.word() || reference.form().kind() != Form.Kind.POINTER) {
                    referenceEnd = offset + reference.form().bytes();
                    for (int i = offset; i < referenceEnd; i++, word >>>= Byte.SIZE) {
                        form[i] = (byte) word;
                    }
                }
            }
            tracker.accept(image[offset] & 0xFF);
        }
        return form;
    }

    private static boolean findFar(InstructionTracker tracker, byte[] image, int offset, Reference reference) {
        if (tracker.atInstruction()
                && tracker.recognise(Words.at(image, offset), 0, reference)
                && reference.form().kind() != Form.Kind.NEAR) {
            return true;
        }
        if (tracker.mayBeAtPointer()) {
            reference.setPointer(Words.at(image, offset));
            return true;
        }
        return false;
    }
}
