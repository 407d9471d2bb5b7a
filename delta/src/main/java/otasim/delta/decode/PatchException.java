package otasim.delta.decode;

import otasim.delta.InvalidInputException;

/** A patch cannot be applied. */
public final class PatchException extends InvalidInputException {
    /** Why, in the terms that an ECU can report over the bus. */
    public enum Kind {
        DAMAGED,
        UNSUPPORTED,
        WRONG_LAYOUT,
        WRONG_BASE,
        EXCEEDS_RAM
    }

    private final Kind kind;

    public PatchException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public static PatchException damaged(String detail) {
        return new PatchException(
                Kind.DAMAGED,
                "the patch is damaged: " + detail + ". Copy it again, or make a new one with `otasim diff`");
    }

    public static PatchException unsupported(String what) {
        return new PatchException(
                Kind.UNSUPPORTED,
                "the patch has " + what
                        + ", which this otasim does not know. Use a newer otasim, or make the patch again");
    }

    public Kind kind() {
        return kind;
    }
}
