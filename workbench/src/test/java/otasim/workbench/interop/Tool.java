package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Programs that check otasim from outside. A test that needs a missing one is skipped, except in CI. */
public final class Tool {
    /** The interpreter for which Debian installs its python3 packages. */
    static final String PYTHON = "/usr/bin/python3";

    private static final Path EXAMPLES = Path.of("..", "docs", "examples");

    private Tool() {}

    static Child start(Path folder, Object... words) {
        try {
            return Child.start(folder, words);
        } catch (IOException missing) {
            require(false, words[0].toString());
            throw new UncheckedIOException(missing);
        }
    }

    /** The lines on stdout of a command that has to succeed. */
    static List<String> run(Path folder, Object... words) throws Exception {
        try (Child child = start(folder, words)) {
            return child.succeed();
        }
    }

    /** Runs one of the documented Python clients, which needs these modules. */
    static List<String> example(Path folder, String script, List<String> modules, Object... arguments)
            throws Exception {
        return python(
                folder,
                modules,
                Stream.concat(Stream.of(EXAMPLES.resolve(script)), Stream.of(arguments))
                        .toArray());
    }

    /** Runs Python, once these modules are found. */
    static List<String> python(Path folder, List<String> modules, Object... arguments) throws Exception {
        for (String module : modules) {
            try (Child probe = start(
                    folder,
                    PYTHON,
                    "-c",
                    "import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))",
                    module)) {
                require(probe.awaitExit() == 0, "the Python module " + module);
            }
        }
        return run(
                folder, Stream.concat(Stream.of(PYTHON), Stream.of(arguments)).toArray());
    }

    /** Joins two new ptys, and links to them under these names. */
    static Child ptyPair(Path folder, Path one, Path other) throws Exception {
        Child socat = start(folder, "socat", "-d", "-d", "pty,raw,echo=0,link=" + one, "pty,raw,echo=0,link=" + other);
        socat.awaitLog("(starting data transfer loop)");
        return socat;
    }

    public static void require(boolean present, String tool) {
        assertThat(present || !"true".equals(System.getenv("CI")))
                .as("%s is installed, as CI needs", tool)
                .isTrue();
        assumeTrue(present, tool + " is not installed");
    }
}
