package otasim.console.scene;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import otasim.console.scene.Item.Progress;
import otasim.delta.patch.Patch;

/** What the gateway was given, and what it made of it. */
public record PackageCard(String title, long patchBytes, long imageBytes, List<Item> checks) {
    /** What a gateway checks before it touches the bus, in order. */
    public enum Check {
        SIGNATURE("Signature"),
        SIGNER("Signer"),
        CONTENTS("Contents"),
        RELEASE("Release");

        private final String label;

        Check(String label) {
            this.label = label;
        }
    }

    /** With no checks, since a simulation may hand patches to the gateway without a package around them. */
    public static PackageCard of(List<Patch> patches) {
        String methods =
                patches.stream().map(patch -> patch.method().label()).distinct().collect(Collectors.joining(", "));
        return new PackageCard(
                patches.size() == 1 ? methods : patches.size() + " × " + methods,
                patches.stream().mapToLong(patch -> patch.bytes().length).sum(),
                patches.stream()
                        .mapToLong(patch -> patch.header().newImage().bytes())
                        .sum(),
                List.of());
    }

    public PackageCard accepted() {
        return checked(check -> Progress.DONE);
    }

    public PackageCard refusedBy(Check failed) {
        return checked(check -> Progress.of(check.compareTo(failed), Progress.FAILED));
    }

    private PackageCard checked(Function<Check, Progress> result) {
        return new PackageCard(
                title,
                patchBytes,
                imageBytes,
                Arrays.stream(Check.values())
                        .map(check -> new Item(check.label, result.apply(check)))
                        .toList());
    }
}
