package otasim.delta.compose;

import java.util.function.Supplier;
import otasim.delta.decode.PatchException;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;

/** A patch, and what to call it in a message: its file, or its release. */
public record NamedPatch(String name, Patch patch) {
    /** Whether it installs over anything, as a {@code full} patch does. */
    boolean needsNoBase() {
        return !patch.header().needsBase();
    }

    byte[] applyTo(byte[] base, RamBudget budget) {
        return naming(() -> InPlaceApplier.apply(base, patch, budget).image());
    }

    /** Runs something that reads the patch, and puts the name before any refusal. */
    <T> T naming(Supplier<T> reader) {
        try {
            return reader.get();
        } catch (PatchException e) {
            throw new PatchException(e.kind(), name + ": " + e.getMessage());
        }
    }
}
