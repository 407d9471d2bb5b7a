package otasim.bench;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import otasim.bench.mutation.Mutant;
import otasim.bench.mutation.Mutants;
import otasim.bench.mutation.Trials;
import otasim.bench.scratch.ScratchFolder;

/** The mutation check: plants each bug in turn, and sees which default sweep finds it. The status is 1 if one that can do harm survives. */
public final class Mutations {
    private Mutations() {}

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        if (arguments.length < 2) {
            System.err.println("usage: Mutations OLD NEW [WORDS OF A MUTANT'S NAME...]");
            System.exit(2);
        }
        Path oldFile = Path.of(arguments[0]);
        Path newFile = Path.of(arguments[1]);
        List<String> chosen = List.of(arguments).subList(2, arguments.length);
        if (chosen.isEmpty() && !Trials.firstFailure(oldFile, newFile).isEmpty()) {
            throw new IllegalStateException(
                    "the bootloader fails a sweep as it is, so no failure would prove anything");
        }
        List<Mutant> mutants = Mutants.ALL.stream()
                .filter(mutant -> chosen.isEmpty() || chosen.stream().anyMatch(mutant.name()::contains))
                .toList();
        int found = 0;
        boolean isExplained = true;
        System.out.println("| bug | options of the sweep that finds it | by a cut |\n|---|---|---|");
        for (Mutant mutant : mutants) {
            List<String> failure = sweepWith(mutant, oldFile, newFile);
            found += failure.isEmpty() ? 0 : 1;
            isExplained &= !failure.isEmpty() || !mutant.whyHarmless().isEmpty();
            System.out.println("| " + mutant.name() + " | "
                    + (failure.isEmpty()
                            ? "not found | " + mutant.whyHarmless()
                            : (failure.get(0).isEmpty() ? "none" : "`" + failure.get(0) + "`") + " | " + failure.get(1))
                    + " |");
        }
        System.out.println("\n" + found + " of " + mutants.size() + " found.");
        System.exit(isExplained ? 0 : 1);
    }

    /** In a class loader of its own, which finds the mutant's classes first. */
    private static List<String> sweepWith(Mutant mutant, Path oldFile, Path newFile)
            throws IOException, ReflectiveOperationException {
        try (ScratchFolder scratch = new ScratchFolder("otasim-mutant")) {
            Path folder = scratch.path();
            mutant.compile(
                    Path.of(System.getProperty("otasim.launcher", "./otasim")).resolveSibling(""), folder);
            List<URL> path = new ArrayList<>(List.of(folder.toUri().toURL()));
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                path.add(Path.of(entry).toUri().toURL());
            }
            try (URLClassLoader loader =
                    new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
                Object failure = loader.loadClass(Trials.class.getName())
                        .getMethod("firstFailure", Path.class, Path.class)
                        .invoke(null, oldFile, newFile);
                return ((List<?>) failure).stream().map(String::valueOf).toList();
            }
        }
    }
}
