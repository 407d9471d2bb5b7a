package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import otasim.workbench.cli.Main;

/** A process that a test has started. Its output goes to files, so it never blocks on a pipe. */
public final class Child implements AutoCloseable {
    /** Only a hang takes this long, even on a crowded machine. */
    public static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Process process;
    private final Path out;
    private final Path err;

    private Child(Process process, Path out, Path err) {
        this.process = process;
        this.out = out;
        this.err = err;
    }

    static Child start(Path folder, Object... words) throws IOException {
        Path out = Files.createTempFile(folder, "out", ".txt");
        Path err = Files.createTempFile(folder, "err", ".txt");
        ProcessBuilder command =
                new ProcessBuilder(Stream.of(words).map(Object::toString).toList());
        return new Child(
                command.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
    }

    /** Runs otasim in a JVM of its own, from the classes under test. */
    public static Child otasim(Path folder, Object... words) throws IOException {
        return otasimFrom(System.getProperty("java.class.path"), folder, words);
    }

    static Child otasimFrom(String classPath, Path folder, Object... words) throws IOException {
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                Main.class.getName());
        return start(folder, Stream.concat(java, Stream.of(words)).toArray());
    }

    /** Waits until stderr matches, and returns the first group. */
    public String awaitLog(String regex) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (true) {
            boolean hopeful = process.isAlive() && Instant.now().isBefore(deadline);
            Matcher found = Pattern.compile(regex).matcher(log());
            if (found.find()) {
                return found.group(1);
            }
            assertThat(hopeful).as("waiting for '%s' in:%n%s", regex, log()).isTrue();
            Thread.sleep(5);
        }
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(err), StandardCharsets.UTF_8);
    }

    int awaitExit() throws IOException, InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("it ends, after:%n%s", log())
                .isTrue();
        return process.exitValue();
    }

    /** Waits for status 0, and returns the lines on stdout. */
    List<String> succeed() throws IOException, InterruptedException {
        assertThat(awaitExit()).as("the exit status, after:%n%s", log()).isZero();
        return Files.readAllLines(out);
    }

    /** SIGTERM, which must end it cleanly. */
    void stop() throws IOException, InterruptedException {
        process.destroy();
        succeed();
        assertThat(log()).doesNotContain("ERROR", "Exception");
    }

    /** SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
