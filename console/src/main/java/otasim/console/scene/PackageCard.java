package otasim.console.scene;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import otasim.console.scene.Item.Progress;
import otasim.delta.patch.Patch;
import otasim.gateway.ota.PackageCheck;

/** What the gateway was given, and what it made of it. */
public record PackageCard(String title, long patchBytes, long imageBytes, List<Item> checks) {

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

    public PackageCard refusedBy(PackageCheck failed) {
        return checked(check -> Progress.of(check.compareTo(failed), Progress.FAILED));
    }

    private PackageCard checked(Function<PackageCheck, Progress> result) {
        return new PackageCard(
                title,
                patchBytes,
                imageBytes,
                Arrays.stream(PackageCheck.values())
                        .map(check -> new Item(label(check), result.apply(check)))
                        .toList());
    }

    private static String label(PackageCheck check) {
        return check.name().charAt(0) + check.name().substring(1).toLowerCase(Locale.ROOT);
    }
}
