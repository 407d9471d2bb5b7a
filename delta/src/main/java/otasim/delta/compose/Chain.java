package otasim.delta.compose;

import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.delta.decode.PatchException;
import otasim.delta.layout.BlockLayout;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;

/** Patches that are known to follow one another, for the same erase blocks. */
final class Chain {
    private final List<NamedPatch> steps;
    private final BlockLayout layout;

    Chain(List<NamedPatch> steps) {
        if (steps.isEmpty()) {
            throw new InvalidInputException("there is no patch to merge. Give the patches, oldest first");
        }
        this.steps = List.copyOf(steps);
        NamedPatch widest = steps.get(0);
        for (int i = 1; i < steps.size(); i++) {
            NamedPatch next = steps.get(i);
            requireToMeet(steps.get(i - 1), next);
            requireSameBlocks(widest, next);
            requireNothingLeftBelow(steps.get(i - 1), next);
            widest =
                    next.patch().layout().blockCount() > widest.patch().layout().blockCount() ? next : widest;
        }
        layout = widest.patch().layout();
    }

    List<NamedPatch> steps() {
        return steps;
    }

    NamedPatch first() {
        return steps.get(0);
    }

    Patch last() {
        return steps.get(steps.size() - 1).patch();
    }

    /** The blocks that any of the images touches. */
    BlockLayout layout() {
        return layout;
    }

    /** Whether the ids alone prove that each step makes the next one's base, with the same holes throughout. */
    boolean isUniform() {
        ImageId first = first().patch().header().oldImage();
        return steps.stream()
                .map(step -> step.patch().header())
                .allMatch(header -> header.oldImage().isComparableWith(first)
                        && header.newImage().isComparableWith(first));
    }

    /** Without the steps whose work a later patch that needs no base throws away. */
    Chain effective() {
        int start = steps.size() - 1;
        while (start > 0 && !steps.get(start).needsNoBase()) {
            start--;
        }
        return new Chain(steps.subList(start, steps.size()));
    }

    private static void requireToMeet(NamedPatch older, NamedPatch newer) {
        ImageId made = older.patch().header().newImage();
        ImageId needed = newer.patch().header().oldImage();
        if (!newer.needsNoBase() && made.isComparableWith(needed) && !made.equals(needed)) {
            throw new PatchException(
                    PatchException.Kind.WRONG_BASE,
                    older.name() + " and " + newer.name() + " do not meet: the first makes an image of " + made
                            + ", but the second needs one of " + needed + ". Give every step, oldest first");
        }
    }

    /** A merged patch writes only the last image's blocks. */
    private static void requireNothingLeftBelow(NamedPatch older, NamedPatch newer) {
        PatchHeader header = newer.patch().header();
        if (older.patch().blocks().stream()
                        .anyMatch(block -> older.patch().layout().start(block.index() + 1) <= header.leadBytes()
                                && older.patch().layout().start(block.index() + 1)
                                        > older.patch().header().leadBytes())
                && header.version() > 1) {
            throw new InvalidInputException(older.name() + " changes blocks below the image of " + newer.name()
                    + ", which one patch cannot do. Install them in turn");
        }
    }

    private static void requireSameBlocks(NamedPatch one, NamedPatch other) {
        BlockLayout first = one.patch().layout();
        BlockLayout second = other.patch().layout();
        if (!first.firstBlocks(second.blockCount()).equals(second.firstBlocks(first.blockCount()))) {
            throw new PatchException(
                    PatchException.Kind.WRONG_LAYOUT,
                    one.name() + " and " + other.name() + " were made for different erase blocks (" + first
                            + " against " + second + "). Make both with the same --ecu");
        }
    }
}
