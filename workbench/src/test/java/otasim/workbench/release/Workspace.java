package otasim.workbench.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import otasim.workbench.cli.Cli;
import otasim.workbench.cli.Ports;

/**
 * Runs command lines in a folder that holds the release's input files, a key, and tiny synthetic firmware.
 *
 * <p>A word that starts with {@code ./} names a file there. A word in braces is YAML, and is passed as a file.
 */
final class Workspace {
    static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** A command that serves on a loopback port until it is closed. */
    record Server(int port, Thread thread, CompletableFuture<Cli> result) implements AutoCloseable {
        Cli stop() {
            thread.interrupt();
            return result.join();
        }

        @Override
        public void close() {
            stop();
        }
    }

    private final Path folder;

    Workspace(Path folder) throws IOException, URISyntaxException {
        this.folder = folder;
        try (Stream<Path> inputs = Files.list(Surface.folder().resolve("inputs"))) {
            for (Path input : inputs.toList()) {
                Files.copy(input, folder.resolve(input.getFileName()));
            }
        }
        succeed("sample ./ --size 1KiB");
        succeed("keygen -o ./key");
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    Cli run(String line) throws IOException {
        return Cli.run(words(line));
    }

    Cli succeed(String line) throws IOException {
        return Cli.succeed(words(line));
    }

    /** Puts a free loopback address in place of {@code ADDRESS}, and returns once the command listens there or has ended. */
    Server serve(String line) throws IOException {
        int port = Ports.free();
        Object[] words = words(line.replace("ADDRESS", "127.0.0.1:" + port));
        CompletableFuture<Cli> result = new CompletableFuture<>();
        Thread thread = new Thread(() -> result.completeAsync(() -> Cli.run(words), Runnable::run));
        thread.setDaemon(true);
        thread.start();
        await(line + " to listen", () -> result.isDone() || listens(port));
        return new Server(port, thread, result);
    }

    static void await(String what, BooleanSupplier condition) {
        Instant deadline = Instant.now().plus(TIMEOUT);
        while (!condition.getAsBoolean()) {
            assertThat(Instant.now()).as("the end of the wait for %s", what).isBefore(deadline);
            LockSupport.parkNanos(10_000_000);
        }
    }

    private static boolean listens(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    private Object[] words(String line) throws IOException {
        List<Object> words = new ArrayList<>();
        for (String word : Cli.words(line)) {
            if (word.startsWith("{")) {
                words.add(Files.writeString(Files.createTempFile(folder, "inline", ".yaml"), word));
            } else {
                words.add(word.startsWith("./") ? file(word.substring(2)) : word);
            }
        }
        return words.toArray();
    }
}
